// Smooth forms of a maximum, of |t| and of max{t, 0}. Each is convex and never below the function it replaces.
import type { ProblemData } from "poisk";
import { exp, log } from "poisk/solver";
import { orOverflow } from "./objective.ts";
import { largest, type Maximum, type Piece, plus } from "./pieces.ts";

/** Like a `Formula`, for the smooth form with the parameter mu. It always writes the gradient. */
export type SmoothFormula = (x: Float64Array, mu: number, g: Float64Array) => number;

export function smoothing(n: number, formula: SmoothFormula): Required<Pick<ProblemData, "smoothed">> {
  const g = new Float64Array(n);
  return { smoothed: (x, mu) => ({ f: orOverflow(formula(x, mu, g.fill(0))), g }) };
}

/** A tiny mu becomes 0 when it is divided by a weight, and then 0/mu would be NaN. */
function positive(mu: number): number {
  return Math.max(mu, Number.MIN_VALUE);
}

/** √(t² + μ²), at most μ above |t|. Its slope is t divided by it. Neither square is formed, so none overflows. */
export function smoothSize(t: number, mu: number): number {
  const larger = Math.max(Math.abs(t), positive(mu));
  const ratio = Math.min(Math.abs(t), mu) / larger;
  return larger * Math.sqrt(1 + ratio * ratio);
}

/** μ·log Σ exp(v_i/μ), at most μ·log m above the largest of m values. Replaces each value with its slope. */
export function smoothMaximum(values: Float64Array, mu: number): number {
  let top = -Infinity;
  for (let i = 0; i < values.length; i++) top = Math.max(top, values[i]);
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    values[i] = exp((values[i] - top) / positive(mu));
    sum += values[i];
  }
  for (let i = 0; i < values.length; i++) values[i] /= sum;
  return top + mu * log(sum);
}

/** max w_i·|x_i|, smoothed as the maximum of the 2n functions ±w_i·x_i. */
export function smoothLargestSize(weights: Float64Array): SmoothFormula {
  const n = weights.length;
  const pieces = new Float64Array(2 * n);
  return (x, mu, g) => {
    for (let i = 0; i < n; i++) {
      pieces[i] = weights[i] * x[i];
      pieces[n + i] = -pieces[i];
    }
    const f = smoothMaximum(pieces, mu);
    for (let i = 0; i < n; i++) g[i] = weights[i] * (pieces[i] - pieces[n + i]);
    return f;
  };
}

export function smoothLargest(mu: number, pieces: Piece[]): Piece {
  const slopes = Float64Array.from(pieces, ({ f }) => f);
  const f = orOverflow(smoothMaximum(slopes, mu));
  return { f, g: pieces[0].g.map((_, i) => pieces.reduce((sum, { g }, k) => sum + slopes[k] * g[i], 0)) };
}

/** base + weight·|piece|, smoothed. It is at most μ too high. */
export function plusSmoothSize(base: Piece, weight: number, piece: Piece, mu: number): Piece {
  const size = smoothSize(piece.f, mu / weight);
  return plus(base, weight, { f: size, g: piece.g.map((slope) => (piece.f / size) * slope) });
}

/** base + weight·max{piece, 0}, smoothed through max{t, 0} = (t + |t|)/2. It is at most μ/2 too high. */
export function plusSmoothPositivePart(base: Piece, weight: number, piece: Piece, mu: number): Piece {
  return plusSmoothSize(plus(base, weight / 2, piece), weight / 2, piece, mu / 2);
}

/**
 * `evaluate` and `smoothed` from one formula with one maximum in it. `weight` is the factor before that
 * maximum: with it, the smooth form is at most μ·log m too high, whatever the factor is.
 */
export function withMaximum(
  formula: (x: Float64Array, maximum: Maximum) => Piece,
  weight = 1,
): Required<Pick<ProblemData, "evaluate" | "smoothed">> {
  return {
    evaluate: (x) => formula(x, largest),
    smoothed: (x, mu) => formula(x, (...pieces) => smoothLargest(mu / weight, pieces)),
  };
}
