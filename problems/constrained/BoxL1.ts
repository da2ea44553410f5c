import { defineProblem } from "poisk";
import { sin } from "poisk/solver";
import { meanDistance } from "../_shared/distances.ts";
import { objective } from "../_shared/objective.ts";
import { OWN } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "BoxL1",
  suites: ["constrained"],
  description: "The mean of |x_i − 2·sin i| in the cube |x_i| ≤ 1",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const aim = vectorOf(n, (i) => 2 * sin(i));
    return {
      x0: filled(n, 0),
      minimizer: aim.map((c) => Math.min(Math.max(c, -1), 1)),
      optimalValue: aim.reduce((sum, c) => sum + Math.max(Math.abs(c) - 1, 0), 0) / n,
      ...objective(n, meanDistance(aim)),
      bounds: { lower: filled(n, -1), upper: filled(n, 1) },
    };
  },
});
