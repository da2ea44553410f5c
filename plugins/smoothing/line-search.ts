import { addScaled, dot, type Evaluation } from "poisk/solver";

/** Wolfe's conditions with the customary constants for BFGS, which accept the first trial most of the time. */
const LEAST_DECREASE = 1e-4;
const MOST_SLOPE_LEFT = 0.9;
/** A step that is too short is multiplied by this, so that a wrong scale costs few calls. */
const GROWTH = 4;
/** A trial keeps this share of the interval from either end, so the interval shrinks even if the fit is poor. */
const MARGIN = 0.1;

export interface Point extends Evaluation {
  x: Float64Array;
}

/** The smoothed function. It gives nothing when the calls have run out, or x is not finite. */
export type Probe = (x: Float64Array) => Point | undefined;

interface Trial {
  step: number;
  f: number;
  slope: number;
}

/** A point along `direction` that meets Wolfe's conditions. Nothing, if rounding hides any further decrease. */
export function searchLine(probe: Probe, from: Point, direction: Float64Array): Point | undefined {
  const slope = dot(from.g, direction);
  let short: Trial = { step: 0, f: from.f, slope };
  let long: Trial | undefined;
  for (let step = 1; from.f + (step - short.step) * slope < from.f; ) {
    const point = probe(addScaled(from.x, step, direction));
    if (!point) return undefined;
    const trial = { step, f: point.f, slope: dot(point.g, direction) };
    const isLower = point.f < from.f + LEAST_DECREASE * step * slope && Number.isFinite(trial.slope);
    if (isLower && trial.slope >= MOST_SLOPE_LEFT * slope) return point;
    if (isLower) short = trial;
    else long = trial;
    step = long ? between(short, long) : GROWTH * step;
    if (step === long?.step) return undefined;
  }
  return undefined;
}

/** The lowest point of the parabola with the value and slope at `short` and the value at `long`. */
function between(short: Trial, long: Trial): number {
  const width = long.step - short.step;
  const fall = -short.slope * width;
  const share = fall / (2 * (long.f - short.f + fall));
  return short.step + width * (share > MARGIN ? Math.min(share, 1 - MARGIN) : MARGIN);
}
