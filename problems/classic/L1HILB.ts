import { defineProblem } from "poisk";
import { hilbert, multiply, sumOfSizes } from "../_shared/matrices.ts";
import { objective } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "L1HILB",
  suites: ["classic"],
  description: "Σ |(Hx)_i|, with the Hilbert matrix H",
  source: LUKSAN_VLCEK,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const matrix = hilbert(n);
    const product = new Float64Array(n);
    return {
      x0: filled(n, 1),
      minimizer: filled(n, 0),
      optimalValue: 0,
      ...objective(n, (x, g) => {
        multiply(matrix, x, product);
        return sumOfSizes(product, matrix, g);
      }),
    };
  },
});
