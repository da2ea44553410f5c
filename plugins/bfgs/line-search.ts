import { addScaled, dot, type Evaluation } from "poisk/solver";
import type { Options } from "./options.d.ts";

export interface Point extends Evaluation {
  x: Float64Array;
}

/** Enough to double or halve a step past all the digits of a number. */
const TRIALS = 60;
/** The relative error of a value: a few roundings. */
const ROUNDING = 1e-15;

/**
 * Doubles, then bisects, until a step meets the weak Wolfe conditions. Gives nothing if none does, or if
 * `probe` has no calls left.
 */
export function weakWolfeStep(
  probe: (x: Float64Array) => Point | undefined,
  from: Point,
  direction: Float64Array,
  { armijo, wolfe }: Options,
): Point | undefined {
  const slope = dot(from.g, direction);
  if (!(slope < 0)) return undefined;
  const noise = ROUNDING * Math.abs(from.f);
  let short = 0;
  let long = Infinity;
  let t = 1;
  for (let trial = 0; trial < TRIALS; trial++) {
    const point = probe(addScaled(from.x, t, direction));
    if (!point) return undefined;
    const slopeThere = dot(point.g, direction);
    // Where the values differ only by rounding, the slopes tell whether f fell, as in Hager and Zhang's test.
    const fell =
      -t * slope > noise
        ? point.f < from.f + armijo * t * slope
        : point.f <= from.f + noise && slopeThere <= (2 * armijo - 1) * slope;
    if (!(fell && Number.isFinite(slopeThere))) long = t;
    else if (slopeThere < wolfe * slope) short = t;
    else return point;
    t = long < Infinity ? (short + long) / 2 : 2 * t;
  }
  return undefined;
}
