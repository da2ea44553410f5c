import { defineProblem } from "poisk";
import { dem } from "../_shared/planar.ts";
import { withMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "DEM",
  suites: ["paper"],
  description: "max{5x₁ + x₂, −5x₁ + x₂, x₁² + x₂² + 4x₂}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [1, 1],
    minimizer: [0, -3],
    optimalValue: -3,
    ...withMaximum((x, maximum) => dem(x[0], x[1], maximum)),
  }),
});
