import type { Problem } from "../../contract/problem.ts";
import type { Evaluation } from "../../contract/solver.ts";

/** scale·f(x) + offset. Constraints keep their units, so that one feasibility tolerance serves both stages. */
export function rescaleValue(problem: Problem, scale: number, offset: number): Problem {
  const { evaluate, value } = problem;
  return {
    ...problem,
    optimalValue: scale * problem.optimalValue + offset,
    evaluate(x: Float64Array): Evaluation {
      const { f, g } = evaluate(x);
      for (let i = 0; i < g.length; i++) g[i] *= scale;
      return { f: scale * f + offset, g };
    },
    value: (x) => scale * value(x) + offset,
  };
}
