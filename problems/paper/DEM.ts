import { defineProblem } from "poisk";
import { largest } from "../_shared/pieces.ts";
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
    evaluate: ([u, v]) =>
      largest(
        { f: 5 * u + v, g: [5, 1] },
        { f: -5 * u + v, g: [-5, 1] },
        { f: u * u + v * v + 4 * v, g: [2 * u, 2 * v + 4] },
      ),
  }),
});
