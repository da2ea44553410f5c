import { defineProblem } from "poisk";
import { norm, pow } from "poisk/solver";
import { orOverflow, sign } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";

export default defineProblem({
  id: "Wolfe",
  suites: ["classic"],
  description: "Wolfe's function, on which steepest descent stalls at the origin",
  source: LUKSAN_VLCEK,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [3, 2],
    minimizer: [-1, 0],
    optimalValue: -8,
    evaluate: ([u, v]) => {
      if (u > Math.abs(v)) {
        const length = norm([3 * u, 4 * v]);
        return { f: 5 * length, g: [45 * (u / length), 80 * (v / length)] };
      }
      const eighth = u > 0 ? 0 : pow(u, 8);
      return { f: orOverflow(9 * u + 16 * Math.abs(v) - eighth * u), g: [9 - 9 * eighth, 16 * sign(v)] };
    },
  }),
});
