import { defineProblem } from "poisk";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "PolygonQL",
  suites: ["constrained"],
  description: "x₁² + x₂² where 4x₁ + x₂ ≥ 4 and x₁ + 2x₂ ≥ 6",
  source: `The program behind QL in ${PAPER}`,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-1, 5],
    minimizer: [1.2, 2.4],
    optimalValue: 7.2,
    evaluate: ([u, v]) => ({ f: u * u + v * v, g: [2 * u, 2 * v] }),
    inequalities: [
      { a: [-4, -1], b: -4 },
      { a: [-1, -2], b: -6 },
    ],
  }),
});
