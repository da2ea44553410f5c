import { defineProblem } from "poisk";
import { chain } from "../_shared/chain.ts";
import { objective } from "../_shared/objective.ts";
import { lq } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ChainedLQ",
  suites: ["large"],
  description: "LQ summed over neighbouring coordinates",
  source: HAARALA,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: filled(n, -0.5),
    minimizer: filled(n, Math.SQRT1_2),
    optimalValue: -(n - 1) * Math.SQRT2,
    ...objective(n, chain(lq)),
  }),
});
