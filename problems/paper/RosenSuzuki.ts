import { defineProblem } from "poisk";
import { plus } from "../_shared/pieces.ts";
import { cost, limits, solution } from "../_shared/rosen-suzuki.ts";
import { withMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

const PENALTY = 10;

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
    ...withMaximum(
      (x, maximum) =>
        plus(cost(x), PENALTY, maximum({ f: 0, g: [0, 0, 0, 0] }, ...limits.map((limit) => limit(x)))),
      PENALTY,
    ),
  }),
});
