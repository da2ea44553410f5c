import { defineProblem } from "poisk";
import { largest } from "../_shared/pieces.ts";
import { OWN } from "../_shared/sources.ts";

export default defineProblem({
  id: "DiscMax",
  suites: ["constrained"],
  description: "max{3 − x₁, 3.2 − x₂} on the unit disc",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-2, 1],
    minimizer: [0.6, 0.8],
    optimalValue: 2.4,
    evaluate: ([u, v]) => largest({ f: 3 - u, g: [-1, 0] }, { f: 3.2 - v, g: [0, -1] }),
    constraints: [([u, v]) => ({ f: u * u + v * v - 1, g: [2 * u, 2 * v] })],
  }),
});
