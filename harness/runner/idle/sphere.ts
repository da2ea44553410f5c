import { defineProblem } from "../../contract/problem.ts";
import { dot, scaled } from "../../solver/vector.ts";

export default defineProblem({
  id: "sphere",
  dimension: "any",
  create: (n) => ({
    x0: new Float64Array(n).fill(1),
    minimizer: new Float64Array(n),
    optimalValue: 0,
    value: (x) => dot(x, x),
    evaluate: (x) => ({ f: dot(x, x), g: scaled(2, x) }),
  }),
});
