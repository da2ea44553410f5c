import { defineProblem } from "poisk";
import { dot } from "poisk/solver";
import { hilbert, multiply } from "../_shared/matrices.ts";
import { objective } from "../_shared/objective.ts";
import { RECONSTRUCTED } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "HILB",
  suites: ["paper"],
  description: "(x − 1)ᵀH(x − 1), with the Hilbert matrix H",
  source: RECONSTRUCTED,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const matrix = hilbert(n);
    const offset = new Float64Array(n);
    const product = new Float64Array(n);
    const exact = objective(n, (x, g) => {
      for (let i = 0; i < n; i++) offset[i] = x[i] - 1;
      multiply(matrix, offset, product);
      if (g) for (let i = 0; i < n; i++) g[i] = 2 * product[i];
      // H is so nearly singular that the form can round to less than 0.
      return Math.abs(dot(offset, product));
    });
    return {
      x0: filled(n, 0),
      minimizer: filled(n, 1),
      optimalValue: 0,
      ...exact,
      // f is smooth already.
      smoothed: exact.evaluate,
    };
  },
});
