import { defineProblem } from "poisk";
import { dot } from "poisk/solver";
import { chain } from "../_shared/chain.ts";
import { type Formula, largestOf, objective } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

const penalty: Formula = (x, g) => {
  const excess = dot(x, x) - 0.25;
  let f = 0.001 * excess * excess;
  for (let i = 0; i < x.length; i++) {
    f += (x[i] - 1) * (x[i] - 1);
    if (g) g[i] = 2 * (x[i] - 1) + 0.004 * excess * x[i];
  }
  return f;
};

/** How far the polynomial P with coefficients x is from solving P′ = P² + 1, P(0) = 0. */
const watson: Formula = (x, g) => {
  const atZero = x[1] - x[0] * x[0] - 1;
  let f = x[0] * x[0] + atZero * atZero;
  if (g) g.set([2 * x[0] - 4 * atZero * x[0], 2 * atZero]);
  for (let m = 1; m <= 29; m++) {
    const t = m / 29;
    let height = 0;
    let slope = 0;
    for (let j = x.length - 1; j >= 0; j--) {
      slope = slope * t + height;
      height = height * t + x[j];
    }
    const residual = slope - height * height - 1;
    f += residual * residual;
    if (!g) continue;
    for (let j = 0, power = 1; j < x.length; j++, power *= t) {
      g[j] += 2 * residual * (j / t - 2 * height) * power;
    }
  }
  return f;
};

const rosenbrock = chain((u, v) => {
  const gap = v - u * u;
  return { f: 100 * gap * gap + (1 - v) * (1 - v), g: [-400 * gap * u, 200 * gap + 2 * (v - 1)] };
});

export default defineProblem({
  id: "Gill",
  suites: ["classic"],
  description: "The largest of a penalty function, Watson's function and Rosenbrock's",
  source: LUKSAN_VLCEK,
  convex: false,
  optimum: "best-known",
  dimension: 10,
  create: (n) => ({
    x0: filled(n, -0.1),
    // Computed by Newton's method: all three pieces are equal there.
    minimizer: [
      -0.6022145102789157, 0.49069845948876595, 0.3095573548312005, 0.141623171677825, 0.05420359650764022,
      0.028647412286629783, 0.019714475760693483, 0.013681165211792193, 0.008729361461731413,
      0.004466127424128412,
    ],
    optimalValue: 9.785772080817834,
    ...objective(n, largestOf(penalty, watson, rosenbrock)),
  }),
});
