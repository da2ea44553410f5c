import { defineProblem } from "../../contract/problem.ts";

/** Its value is 1 / the number of the call. So a run stores its time at call 1, 2, 5, 10, 20 and so on. */
export default defineProblem({
  id: "countdown",
  dimension: "any",
  create(n) {
    let calls = 0;
    return {
      x0: new Float64Array(n).fill(1),
      minimizer: new Float64Array(n),
      optimalValue: 0,
      evaluate: () => ({ f: 1 / ++calls, g: new Float64Array(n) }),
    };
  },
});
