import { defineProblem } from "poisk";
import { dem } from "../_shared/planar.ts";
import { OWN } from "../_shared/sources.ts";

export default defineProblem({
  id: "BoxDEM",
  suites: ["constrained"],
  description: "DEM in a box whose floor cuts off its minimizer",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: 2,
  create: () => ({
    x0: [1, 1],
    minimizer: [0, -1],
    optimalValue: -1,
    evaluate: (x) => dem(x[0], x[1]),
    bounds: { lower: [-2, -1], upper: [3, 2] },
  }),
});
