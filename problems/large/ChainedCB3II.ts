import { defineProblem } from "poisk";
import { chain } from "../_shared/chain.ts";
import { largestOf, objective } from "../_shared/objective.ts";
import { bowl, growth, quartic } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ChainedCB3II",
  suites: ["large"],
  description: "The largest of CB3's three pieces, each summed over neighbouring coordinates",
  source: HAARALA,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: filled(n, 2),
    minimizer: filled(n, 1),
    optimalValue: 2 * (n - 1),
    ...objective(n, largestOf(chain(quartic), chain(bowl), chain(growth))),
  }),
});
