import { defineProblem } from "poisk";
import { cos, sin } from "poisk/solver";
import { meanDistance, meanSquare } from "../_shared/distances.ts";
import { objective } from "../_shared/objective.ts";
import { OWN } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "Lasso",
  suites: ["constrained"],
  description: "The mean of (x_i − 2·sin i)² in an ℓ₁ ball: a constraint with kinks",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const aim = vectorOf(n, (i) => 2 * sin(i));
    // Shrinking every coordinate by 1 projects onto the ℓ₁ ball that passes through the result.
    const minimizer = aim.map((c) => c - Math.min(Math.max(c, -1), 1));
    const size = meanDistance(filled(n, 0));
    const limit = size(minimizer);
    return {
      x0: vectorOf(n, (i) => 2 * cos(i)),
      minimizer,
      optimalValue: aim.reduce((sum, c) => sum + Math.min(c * c, 1), 0) / n,
      ...objective(n, meanSquare(aim)),
      constraints: [objective(n, (x, g) => size(x, g) - limit).evaluate],
    };
  },
});
