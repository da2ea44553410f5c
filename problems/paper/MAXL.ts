import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, indexOfLargest, signedRamp } from "../_shared/vectors.ts";

export default defineProblem({
  id: "MAXL",
  suites: ["paper"],
  description: "max |x_i|",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: signedRamp(n),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, (x, g) => {
      const i = indexOfLargest(x);
      if (g) g[i] = sign(x[i]);
      return Math.abs(x[i]);
    }),
  }),
});
