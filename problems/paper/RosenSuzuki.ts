import { defineProblem } from "poisk";
import { largest, plus } from "../_shared/pieces.ts";
import { cost, limits, solution } from "../_shared/rosen-suzuki.ts";
import { PAPER } from "../_shared/sources.ts";

export default defineProblem({
  id: "RosenSuzuki",
  suites: ["paper"],
  description: "Rosen and Suzuki's quadratic program, its three constraints as an exact penalty",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 4,
  create: () => ({
    ...solution,
    evaluate: (x) =>
      plus(cost(x), 10, largest({ f: 0, g: [0, 0, 0, 0] }, ...limits.map((limit) => limit(x)))),
  }),
});
