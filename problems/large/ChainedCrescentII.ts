import { defineProblem } from "poisk";
import { alternating, chain } from "../_shared/chain.ts";
import { objective } from "../_shared/objective.ts";
import { crescent } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ChainedCrescentII",
  suites: ["large"],
  description: "Crescent summed over neighbouring coordinates",
  source: HAARALA,
  convex: false,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: alternating(n, -1.5, 2),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, chain(crescent)),
  }),
});
