/** What a trial step showed. */
export interface Outcome {
  /** The actual decrease over the predicted one. */
  ratio: number;
  /** The share of the predicted decrease that is due to the proximal term, ‖z‖²/t. */
  restraint: number;
}

const LEAST_GROWTH = 1.2;
const MOST_GROWTH = 20;
const SHRINKAGE = 1.5;
/** How often null steps may shrink t between two serious steps. More would let them feign a minimum. */
const SHRINKINGS = 6;
const WIDENINGS = 3;
const WIDENING = 100;

/** The parameter t of the proximal term ‖z‖²/(2t). */
export class Proximity {
  t: number;
  private shrinkings = 0;
  private widenings = 0;

  constructor(t: number) {
    this.t = t;
  }

  /** Interpolates along the step, and aims beyond the minimum: a step too long still yields a good cut. */
  afterSeriousStep({ ratio, restraint }: Outcome): void {
    this.shrinkings = 0;
    if (restraint < 0.01) return;
    this.t *= Math.max(LEAST_GROWTH, 0.7 / Math.max(1 - ratio, 0.7 / MOST_GROWTH));
  }

  /**
   * `depth` is how far below f(centre) the new cut lies at the centre, and `trialDepth` at the trial point,
   * both over the predicted decrease.
   */
  afterNullStep({ ratio }: Outcome, depth: number, trialDepth: number): void {
    // Where f is not convex the new cut may leave the trial point standing: only a shorter step helps.
    if (trialDepth > 0.5) this.t /= 2;
    else if (depth > 0.5 && ratio < 0 && this.widenings === 0 && this.shrinkings++ < SHRINKINGS) {
      this.t /= SHRINKAGE;
    }
  }

  /** The trial value was too large to be of use. */
  afterOvershoot({ restraint }: Outcome): void {
    this.t *= 0.2 * Math.min(1, restraint);
  }

  /** Tries a larger t where the model predicts no decrease. False once that has been tried enough. */
  widen(): boolean {
    this.t *= WIDENING;
    return this.widenings++ < WIDENINGS;
  }

  afterProgress(): void {
    this.widenings = 0;
  }
}
