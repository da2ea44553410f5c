import type { Problem } from "../../contract/problem.ts";
import type { Bounds, Evaluation, LinearRow } from "../../contract/solver.ts";
import { dot } from "../../solver/vector.ts";

/** An invertible change of variables y = M·x + d, from the new variables x to the old ones y. */
export interface Substitution {
  /** Writes M·x + d into y. */
  apply(x: Float64Array, y: Float64Array): void;
  /** Replaces g with Mᵀg. */
  transpose(g: Float64Array): void;
  /** The x that gives y, as a new vector. */
  invert(y: Float64Array): Float64Array;
  /** M⁻¹v, where that is not `invert`. */
  invertDirection?(v: Float64Array): Float64Array;
}

/** The problem in the new variables. If it has bounds, each old coordinate must depend on a single new one. */
export function substitute(problem: Problem, substitution: Substitution): Problem {
  const { apply, transpose, invert, invertDirection = invert } = substitution;
  const { n, value, smoothed } = problem;
  // One buffer serves every call: no problem keeps its argument.
  const y = new Float64Array(n);
  const d = new Float64Array(n);
  apply(y, d);

  const compose =
    (evaluate: Problem["evaluate"]) =>
    (x: Float64Array): Evaluation => {
      apply(x, y);
      const answer = evaluate(y);
      transpose(answer.g);
      return answer;
    };

  function newRow({ a, b }: LinearRow): LinearRow {
    const normal = a.slice();
    transpose(normal);
    return { a: normal, b: b - dot(a, d) };
  }

  function newBounds(bounds: Bounds): Bounds {
    const [one, other] = [invert(bounds.lower), invert(bounds.upper)];
    return {
      lower: one.map((end, i) => Math.min(end, other[i])),
      upper: one.map((end, i) => Math.max(end, other[i])),
    };
  }

  return {
    ...problem,
    x0: invert(problem.x0),
    minimizer: invert(problem.minimizer),
    flatDirections: problem.flatDirections.map(invertDirection),
    evaluate: compose(problem.evaluate),
    value(x: Float64Array): number {
      apply(x, y);
      return value(y);
    },
    smoothed: smoothed && ((x, mu) => compose((at) => smoothed(at, mu))(x)),
    bounds: problem.bounds && newBounds(problem.bounds),
    equalities: problem.equalities.map(newRow),
    inequalities: problem.inequalities.map(newRow),
    constraints: problem.constraints.map(compose),
  };
}
