import { aggregate, type BundleCut, dot, localityMeasure, norm } from "poisk/solver";

const ROUNDING = 1e-11;

/** A bounded set of cuts, held relative to the centre. */
export class Bundle {
  readonly cuts: BundleCut[] = [];
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** Adds a cut taken at this distance from the centre, where f has the value given. */
  add(slope: Float64Array, signedError: number, distance: number, f: number): BundleCut {
    if (this.cuts.length >= this.capacity) this.makeRoom();
    const cut = { slope, error: 0, weight: 0, signedError, distance, concavity: 0 };
    this.cuts.push(cut);
    this.measure(f);
    return cut;
  }

  /** How far the highest cut lies below f(centre) after the step. */
  decreaseAt(step: Float64Array): number {
    return this.cuts.reduce((least, cut) => Math.min(least, cut.error - dot(cut.slope, step)), Infinity);
  }

  /** Moves the centre by a step that changes f by so much. The new centre's cut must follow. */
  moveCentre(step: Float64Array, change: number): void {
    const length = norm(step);
    for (const cut of this.cuts) {
      cut.signedError += change - dot(cut.slope, step);
      cut.distance += length;
    }
  }

  /** A cut that lies above f at the centre shows f to be nonconvex, and so casts doubt on all of them. */
  private measure(f: number): void {
    let concavity = 0;
    for (const { signedError, distance, slope } of this.cuts) {
      if (
        signedError < 0 &&
        -signedError > ROUNDING * (Math.abs(f) + norm(slope) * distance) &&
        distance > 0
      ) {
        concavity = Math.max(concavity, -signedError / (distance * distance));
      }
    }
    for (const cut of this.cuts) {
      cut.concavity = Math.max(cut.concavity, concavity);
      cut.error = localityMeasure(cut);
    }
  }

  /** Drops the oldest idle cut. If all are in use, the older half gives way to its aggregate. */
  private makeRoom(): void {
    const idle = this.cuts.findIndex((cut) => cut.weight === 0);
    if (idle >= 0) this.cuts.splice(idle, 1);
    else this.cuts.push(aggregate(this.cuts.splice(0, Math.max(2, this.capacity >> 1))));
  }
}
