import { defineProblem } from "poisk";
import { chain } from "../_shared/chain.ts";
import { objective } from "../_shared/objective.ts";
import { cb3 } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ChainedCB3I",
  suites: ["large"],
  description: "CB3 summed over neighbouring coordinates",
  source: HAARALA,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: filled(n, 2),
    minimizer: filled(n, 1),
    optimalValue: 2 * (n - 1),
    ...objective(n, chain(cb3)),
  }),
});
