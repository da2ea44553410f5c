import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
import { type SmoothFormula, smoothing, smoothMaximum, smoothSize } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

/** Smooths the norms with μ/n, which adds at most (n + 1)·μ to a piece, and then the maximum with μ. */
function smoothNorms(n: number): SmoothFormula {
  const sizes = new Float64Array(n);
  const heads = new Float64Array(n);
  const pieces = new Float64Array(n);
  return (x, mu, g) => {
    for (let i = 0, squares = 0; i < n; i++) {
      squares += x[i] * x[i];
      heads[i] = smoothSize(Math.sqrt(squares), mu / n);
      sizes[i] = smoothSize(x[i], mu / n);
    }
    for (let i = n - 1, tail = 0; i >= 0; i--) {
      tail += sizes[i];
      pieces[i] = (i + 1) * heads[i] + (n - i) * tail;
    }
    const f = smoothMaximum(pieces, mu);
    // x_i is in the tails of the pieces up to i, and in the heads of the pieces from i on.
    for (let i = 0, share = 0; i < n; i++) {
      share += pieces[i] * (n - i);
      g[i] = share * (x[i] / sizes[i]);
    }
    for (let i = n - 1, share = 0; i >= 0; i--) {
      // This is heads[i] times the sum of the shares, which stays finite where the heads are tiny.
      share = pieces[i] * (i + 1) + (i + 1 < n ? share * (heads[i] / heads[i + 1]) : 0);
      g[i] += share * (x[i] / Math.max(heads[i], sizes[i]));
    }
    return f;
  };
}

export default defineProblem({
  id: "MXN",
  suites: ["paper"],
  description: "max_k [k·‖(x₁ … x_k)‖₂ + (n + 1 − k)·‖(x_k … x_n)‖₁]",
  source: `Our own formula; ${PAPER} say only that it is a maximum of combinations of norms`,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const tails = new Float64Array(n + 1);
    return {
      x0: vectorOf(n, (k) => 10 / k),
      minimizer: filled(n, 0),
      optimalValue: 0,
      ...objective(n, (x, g) => {
        for (let i = n - 1; i >= 0; i--) tails[i] = tails[i + 1] + Math.abs(x[i]);
        let f = -1;
        let top = 0;
        let topHead = 0;
        let squares = 0;
        for (let i = 0; i < n; i++) {
          squares += x[i] * x[i];
          const head = Math.sqrt(squares);
          const piece = (i + 1) * head + (n - i) * tails[i];
          if (piece > f) {
            f = piece;
            top = i;
            topHead = head;
          }
        }
        if (g) {
          if (topHead > 0) for (let i = 0; i <= top; i++) g[i] = (top + 1) * (x[i] / topHead);
          for (let i = top; i < n; i++) g[i] += (n - top) * sign(x[i]);
        }
        return f;
      }),
      ...smoothing(n, smoothNorms(n)),
    };
  },
});
