import { addMultiple, distance, dot, type Evaluation, norm, scaled } from "poisk/solver";

/** Two numbers agree when they differ by less than this share of their size. */
const ROUNDING = 1e-9;

export interface Answer extends Evaluation {
  x: Float64Array;
}

/**
 * If f − c is homogeneous of degree p around t, every answer gives the equation g·t − p·c = g·x − p·f.
 * Solves these for (t, c), newest answer first, so that a formula that holds only near t is found too.
 * Gives nothing unless the equations fix (t, c), or a spare one confirms it. So a wrong guess is rare.
 */
export function solveIdentity(
  answers: Answer[],
  p: number,
  near: Answer,
): { t: Float64Array; c: number } | undefined {
  const n = near.x.length;
  const unknowns = Float64Array.of(...near.x, near.f);
  const basis: Float64Array[] = [];
  const used: Float64Array[] = [];
  const guess = (): { t: Float64Array; c: number } => ({ t: unknowns.slice(0, n), c: unknowns[n] });
  for (const { x, f, g } of answers.toReversed()) {
    if (used.some((slope) => distance(slope, g) <= ROUNDING * norm(g))) continue;
    used.push(g);
    const row = Float64Array.of(...g, -p);
    const miss = dot(g, x) - p * f - dot(row, unknowns);
    const rest = row.slice();
    for (const unit of [...basis, ...basis]) addMultiple(rest, -dot(rest, unit), unit);
    const length = norm(rest);
    if (length <= ROUNDING * norm(row)) {
      return Math.abs(miss) <= ROUNDING * norm(row) * norm(unknowns) ? guess() : undefined;
    }
    basis.push(scaled(1 / length, rest));
    addMultiple(unknowns, miss / (length * length), rest);
  }
  return basis.length === n + 1 ? guess() : undefined;
}
