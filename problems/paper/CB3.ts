import { defineProblem } from "poisk";
import { cb3 } from "../_shared/planar.ts";
import { withMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "CB3",
  suites: ["paper"],
  description: "max{x₁⁴ + x₂², (2 − x₁)² + (2 − x₂)², 2·exp(x₂ − x₁)}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [2, 2],
    minimizer: [1, 1],
    optimalValue: 2,
    ...withMaximum((x, maximum) => cb3(x[0], x[1], maximum)),
  }),
});
