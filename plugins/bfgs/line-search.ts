import { addScaled, dot, type Evaluation } from "poisk/solver";
import type { Options } from "./options.d.ts";

export interface Point extends Evaluation {
  x: Float64Array;
}

const TRIALS = 60;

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
  let short = 0;
  let long = Infinity;
  let t = 1;
  for (let trial = 0; trial < TRIALS && from.f + t * slope < from.f; trial++) {
    const point = probe(addScaled(from.x, t, direction));
    if (!point) return undefined;
    const slopeThere = dot(point.g, direction);
    if (!(point.f < from.f + armijo * t * slope && Number.isFinite(slopeThere))) long = t;
    else if (slopeThere < wolfe * slope) short = t;
    else return point;
    t = long < Infinity ? (short + long) / 2 : 2 * t;
  }
  return undefined;
}
