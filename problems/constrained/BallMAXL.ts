import { defineProblem } from "poisk";
import { sin } from "poisk/solver";
import { largestSize, meanSquare } from "../_shared/distances.ts";
import { objective } from "../_shared/objective.ts";
import { OWN } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "BallMAXL",
  suites: ["constrained"],
  description: "max |x_i| where the mean of (x_i − 2)² is at most 1",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const spread = meanSquare(filled(n, 2));
    return {
      x0: vectorOf(n, (i) => 2 + sin(i)),
      minimizer: filled(n, 1),
      optimalValue: 1,
      ...objective(n, largestSize),
      constraints: [objective(n, (x, g) => spread(x, g) - 1).evaluate],
    };
  },
});
