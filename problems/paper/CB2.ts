import { defineProblem } from "poisk";
import { bowl, growth } from "../_shared/planar.ts";
import { withMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "CB2",
  suites: ["paper"],
  description: "max{x₁² + x₂⁴, (2 − x₁)² + (2 − x₂)², 2·exp(x₂ − x₁)}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [1, -0.1],
    minimizer: [1.139037651992663, 0.8995599383953929],
    optimalValue: 1.952224493870659,
    ...withMaximum(([u, v], maximum) =>
      maximum({ f: u * u + v * v * v * v, g: [2 * u, 4 * v * v * v] }, bowl(u, v), growth(u, v)),
    ),
  }),
});
