import { defineProblem } from "poisk";
import { plus } from "../_shared/pieces.ts";
import { circle, mifflin2 } from "../_shared/planar.ts";
import { plusSmoothSize } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "MIFL2",
  suites: ["paper"],
  description: "−x₁ + 2q + 1.75·|q|, with q = x₁² + x₂² − 1",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-1, 1],
    minimizer: [1, 0],
    optimalValue: -1,
    evaluate: (x) => mifflin2(x[0], x[1]),
    smoothed: ([u, v], mu) =>
      plusSmoothSize(plus({ f: -u, g: [-1, 0] }, 2, circle(u, v)), 1.75, circle(u, v), mu),
  }),
});
