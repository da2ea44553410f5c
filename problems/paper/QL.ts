import { defineProblem } from "poisk";
import { plus } from "../_shared/pieces.ts";
import { withMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

const PENALTY = 10;

export default defineProblem({
  id: "QL",
  suites: ["paper"],
  description: "x₁² + x₂² + 10·max{0, 4 − 4x₁ − x₂, 6 − x₁ − 2x₂}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-1, 5],
    minimizer: [1.2, 2.4],
    optimalValue: 7.2,
    ...withMaximum(
      ([u, v], maximum) =>
        plus(
          { f: u * u + v * v, g: [2 * u, 2 * v] },
          PENALTY,
          maximum({ f: 0, g: [0, 0] }, { f: 4 - 4 * u - v, g: [-4, -1] }, { f: 6 - u - 2 * v, g: [-1, -2] }),
        ),
      PENALTY,
    ),
  }),
});
