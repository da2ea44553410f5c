const LARGEST_CHANGE = 10;
const PATIENCE = 3;

/** Kiwiel's proximity control: the step parameter t follows a safeguarded quadratic interpolation. */
export class Proximity {
  t: number;
  /** Serious steps (positive) or null steps (negative) in a row since t last changed. */
  private streak = 0;

  constructor(t: number) {
    this.t = t;
  }

  /** `ratio` is the actual decrease over the predicted one. */
  afterSeriousStep(ratio: number): void {
    let factor = 1;
    if (ratio >= 0.5 && this.streak > 0) factor = interpolated(ratio);
    else if (this.streak > PATIENCE) factor = 2;
    this.t *= factor;
    this.streak = factor === 1 ? Math.max(this.streak + 1, 1) : 1;
  }

  /** `depth` is the new cut's error at the centre, over the predicted decrease. */
  afterNullStep(ratio: number, depth: number): void {
    const tooFar = depth > 10 && this.streak < -PATIENCE;
    if (tooFar) this.t *= interpolated(ratio);
    this.streak = tooFar ? -1 : Math.min(this.streak - 1, -1);
  }
}

/** Where, in steps, the parabola with the predicted slope and the actual value has its minimum. */
function interpolated(ratio: number): number {
  return 1 / Math.min(Math.max(2 * (1 - ratio), 1 / LARGEST_CHANGE), LARGEST_CHANGE);
}
