import { defineProblem } from "poisk";
import { cost, limits, solution } from "../_shared/rosen-suzuki.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "RosenSuzukiConstrained",
  suites: ["constrained"],
  description: "Rosen and Suzuki's quadratic program with its three quadratic constraints",
  source: `The program behind RosenSuzuki in ${PAPER}`,
  convex: true,
  optimum: "proven",
  dimension: 4,
  create: () => ({ ...solution, evaluate: cost, constraints: limits }),
});
