import type { ProblemData } from "poisk";

/** Returns f(x). Where it is given g, which is all zeros, it also writes a subgradient there. */
export type Formula = (x: Float64Array, g?: Float64Array) => number;

/** `evaluate` and `value` from one formula, so that they agree to the last bit. */
export function objective(n: number, formula: Formula): Required<Pick<ProblemData, "evaluate" | "value">> {
  // The harness copies every answer, so one buffer is enough.
  const g = new Float64Array(n);
  return {
    evaluate: (x) => ({ f: orOverflow(formula(x, g.fill(0))), g }),
    value: (x) => orOverflow(formula(x)),
  };
}

/** At a finite point, NaN and −Infinity come only from an overflow on the way. */
export function orOverflow(f: number): number {
  return f > -Infinity ? f : Infinity;
}

/** The slope of |t| = max{t, −t}; at the tie the first piece gives it. */
export function sign(t: number): number {
  return t >= 0 ? 1 : -1;
}

/** The maximum of formulas. Only the first of the largest is differentiated. */
export function largestOf(...formulas: Formula[]): Formula {
  return (x, g) => {
    const values = formulas.map((formula) => orOverflow(formula(x)));
    const f = Math.max(...values);
    if (g) formulas[values.indexOf(f)](x, g);
    return f;
  };
}
