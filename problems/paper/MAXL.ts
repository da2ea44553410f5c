import { defineProblem } from "poisk";
import { largestSize } from "../_shared/distances.ts";
import { objective } from "../_shared/objective.ts";
import { smoothing, smoothLargestSize } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, signedRamp } from "../_shared/vectors.ts";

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
    ...objective(n, largestSize),
    ...smoothing(n, smoothLargestSize(filled(n, 1))),
  }),
});
