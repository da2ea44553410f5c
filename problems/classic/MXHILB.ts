import { defineProblem } from "poisk";
import { hilbert, multiply } from "../_shared/matrices.ts";
import { objective, sign } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { filled, indexOfLargest } from "../_shared/vectors.ts";

export default defineProblem({
  id: "MXHILB",
  suites: ["classic", "large"],
  description: "max |(Hx)_i|, with the Hilbert matrix H",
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
        const top = indexOfLargest(product);
        if (g) for (let j = 0; j < n; j++) g[j] = sign(product[top]) * matrix.entries[top + j];
        return Math.abs(product[top]);
      }),
    };
  },
});
