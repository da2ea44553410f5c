import type { Problem } from "../../contract/problem.ts";
import type { Evaluation } from "../../contract/solver.ts";

/** A change of variables can overflow at a finite point. The answer is then Infinity, and f is not asked. */
export function guardOverflow(problem: Problem): Problem {
  const { n, value, smoothed } = problem;
  const guard =
    (evaluate: Problem["evaluate"]) =>
    (x: Float64Array): Evaluation =>
      isFinitePoint(x) ? evaluate(x) : { f: Infinity, g: new Float64Array(n).fill(Number.NaN) };
  return {
    ...problem,
    evaluate: guard(problem.evaluate),
    value: (x) => (isFinitePoint(x) ? value(x) : Infinity),
    smoothed: smoothed && ((x, mu) => guard((at) => smoothed(at, mu))(x)),
    constraints: problem.constraints.map(guard),
  };
}

function isFinitePoint(x: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return false;
  return true;
}
