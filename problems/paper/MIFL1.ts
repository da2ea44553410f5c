import { defineProblem } from "poisk";
import { largest, plus } from "../_shared/pieces.ts";
import { circle } from "../_shared/planar.ts";
import { plusSmoothPositivePart } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "MIFL1",
  suites: ["paper"],
  description: "−x₁ + 20·max{x₁² + x₂² − 1, 0}",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [0.8, 0.6],
    minimizer: [1, 0],
    optimalValue: -1,
    evaluate: ([u, v]) => plus({ f: -u, g: [-1, 0] }, 20, largest(circle(u, v), { f: 0, g: [0, 0] })),
    smoothed: ([u, v], mu) => plusSmoothPositivePart({ f: -u, g: [-1, 0] }, 20, circle(u, v), mu),
  }),
});
