#include <math.h>
#include <stdlib.h>
#include <string.h>

#define POISK_IMPLEMENTATION
#include "poisk.h"

/* Steps against the subgradient, a little shorter each time. Put your own method here. */
int main(void) {
  poisk_start();
  int n = poisk_n();
  double *x = calloc(3 * (size_t)n, sizeof *x), *g = x + n, *best_x = g + n;
  if (!x) return 1;
  poisk_x0(x);
  poisk_x0(best_x);

  double best_f = INFINITY, step = poisk_radius() / 4, decay = poisk_option("decay", 0.02);
  double calls = fmin(poisk_budget(POISK_NF), poisk_budget(POISK_NG));
  for (double call = 0; call < calls; call++) {
    double f = poisk_evaluate(x, g), length = 0;
    if (f < best_f) {
      best_f = f;
      memcpy(best_x, x, (size_t)n * sizeof *x);
    }
    for (int i = 0; i < n; i++) length += g[i] * g[i];
    length = sqrt(length);
    if (!(length > 0 && length < INFINITY)) break;
    for (int i = 0; i < n; i++) x[i] -= step / length * g[i];
    step *= 1 - decay / n;
  }
  poisk_finish(best_x);
}
