import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
import { smoothing, smoothSize } from "../_shared/smoothing.ts";
import { RECONSTRUCTED } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

/** The general `pow` would be most of this problem's cost. */
function wholePower(base: number, exponent: number): number {
  let product = 1;
  for (let rest = exponent, square = base; rest > 0; rest >>= 1, square *= square) {
    if (rest & 1) product *= square;
  }
  return product;
}

/** Adds the terms from k = 2 on to the first, which is the only one with a kink. */
function plusSmoothTerms(first: number, x: Float64Array, g?: Float64Array): number {
  let f = first;
  for (let k = 2; k <= x.length; k++) {
    const size = Math.abs(x[k - 1]);
    const factor = k * k * k * wholePower(size, k - 1);
    f += factor * size;
    if (g) g[k - 1] = k * factor * sign(x[k - 1]);
  }
  return f;
}

export default defineProblem({
  id: "SMD",
  suites: ["paper"],
  description: "Σ k³·|x_k|^k",
  source: RECONSTRUCTED,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: vectorOf(n, (k) => 10 / k),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, (x, g) => {
      if (g) g[0] = sign(x[0]);
      return plusSmoothTerms(Math.abs(x[0]), x, g);
    }),
    ...smoothing(n, (x, mu, g) => {
      const size = smoothSize(x[0], mu);
      g[0] = x[0] / size;
      return plusSmoothTerms(size, x, g);
    }),
  }),
});
