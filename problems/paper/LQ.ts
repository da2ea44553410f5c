import { defineProblem } from "poisk";
import { circle, lq } from "../_shared/planar.ts";
import { plusSmoothPositivePart } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "LQ",
  suites: ["paper"],
  description: "−x₁ − x₂ + max{x₁² + x₂² − 1, 0}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-0.5, -0.5],
    minimizer: [Math.SQRT1_2, Math.SQRT1_2],
    optimalValue: -Math.SQRT2,
    evaluate: (x) => lq(x[0], x[1]),
    smoothed: ([u, v], mu) => plusSmoothPositivePart({ f: -u - v, g: [-1, -1] }, 1, circle(u, v), mu),
  }),
});
