import { dot, type Evaluation, type LinearRow, norm, type Oracle } from "poisk/solver";
import type { Ellipsoid } from "./ellipsoid.ts";

/** A normal that keeps less than this share of its length on the plane so far adds nothing to it. */
const DEPENDENT = 1e-10;

function coordinateVector(n: number, i: number, sign: number): Float64Array {
  const e = new Float64Array(n);
  e[i] = sign;
  return e;
}

/** Confines a ball of the given radius to the equalities, and to the coordinates that bounds fix. */
export function confine(ball: Ellipsoid, radius: number, oracle: Oracle, feasibility: number): void {
  const { n, bounds } = oracle;
  const rows: LinearRow[] = [...oracle.equalities];
  bounds?.lower.forEach((b, i) => {
    if (b === bounds.upper[i]) rows.push({ a: coordinateVector(n, i, 1), b });
  });
  for (const { a, b } of rows) {
    const residual = dot(a, ball.centre) - b;
    const width = ball.measure(a);
    if (width > DEPENDENT * radius * norm(a)) ball.section(residual / width);
    else if (Math.abs(residual) > feasibility) {
      throw new Error("The constraints are inconsistent: the equalities have no common point");
    }
  }
}

/** A bound or linear inequality that x violates by more than `slack`: by how much, and its normal. */
export function violatedRow(oracle: Oracle, x: Float64Array, slack: number): Evaluation | undefined {
  const { n, bounds } = oracle;
  for (let i = 0; bounds && i < n; i++) {
    if (bounds.lower[i] - x[i] > slack) return { f: bounds.lower[i] - x[i], g: coordinateVector(n, i, -1) };
    if (x[i] - bounds.upper[i] > slack) return { f: x[i] - bounds.upper[i], g: coordinateVector(n, i, 1) };
  }
  for (const { a, b } of oracle.inequalities) {
    const f = dot(a, x) - b;
    if (f > slack) return { f, g: a };
  }
  return undefined;
}

/** The same for the ball around x0 that holds a minimizer. */
export function violatedBall(x: Float64Array, x0: Float64Array, radius: number): Evaluation | undefined {
  let squares = 0;
  for (let i = 0; i < x.length; i++) squares += (x[i] - x0[i]) * (x[i] - x0[i]);
  const length = Math.sqrt(squares);
  if (length <= radius) return undefined;
  return { f: length - radius, g: x.map((entry, i) => (entry - x0[i]) / length) };
}
