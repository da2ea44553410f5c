import { defineProblem } from "poisk";
import { alternating, chain } from "../_shared/chain.ts";
import { largestOf, objective } from "../_shared/objective.ts";
import { crescentSide } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ChainedCrescentI",
  suites: ["large"],
  description: "The larger of Crescent's two pieces, each summed over neighbouring coordinates",
  source: HAARALA,
  convex: false,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: alternating(n, -1.5, 2),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, largestOf(...[1, -1].map((side) => chain((u, v) => crescentSide(u, v, side))))),
  }),
});
