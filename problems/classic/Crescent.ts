import { defineProblem } from "poisk";
import { crescent } from "../_shared/planar.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";

export default defineProblem({
  id: "Crescent",
  suites: ["classic"],
  description: "x₂ + |x₁² + (x₂ − 1)² − 1|",
  source: LUKSAN_VLCEK,
  convex: false,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [-1.5, 2],
    minimizer: [0, 0],
    optimalValue: 0,
    evaluate: (x) => crescent(x[0], x[1]),
  }),
});
