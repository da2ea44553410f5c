import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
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
      let f = 0;
      for (let k = 1; k <= n; k++) {
        const size = Math.abs(x[k - 1]);
        const factor = k * k * k * wholePower(size, k - 1);
        f += factor * size;
        if (g) g[k - 1] = k * factor * sign(x[k - 1]);
      }
      return f;
    }),
  }),
});
