import { dot, norm } from "poisk/solver";

/** A unit normal that keeps less than this of its length off the equalities' normals depends on them. */
const DEPENDENT = 1e-10;
/** Where less than this is left of a unit vector, rounding calls for a second pass. */
const CANCELLED = 1e-2;

/** v ← v − share·q */
function remove(v: Float64Array, share: number, q: Float64Array): void {
  for (let i = 0; i < v.length; i++) v[i] -= share * q[i];
}

/** The orthonormal directions of past steps: the equalities' for good, the others while they help. */
export class Directions {
  private readonly permanent: Float64Array[] = [];
  private stored: Float64Array[] = [];
  private readonly restoration: number;

  constructor(restoration: number) {
    this.restoration = restoration;
  }

  /**
   * The unit vector v made orthogonal to the equalities and to the stored directions at an obtuse
   * angle to it, which alone stay, with the new one. Undefined if the equalities leave nothing of v.
   */
  next(v: Float64Array): Float64Array | undefined {
    const rest = v.slice();
    for (const q of this.permanent) remove(rest, dot(v, q), q);
    this.stored = this.stored.filter((q) => {
      const cosine = dot(v, q);
      if (cosine < 0) remove(rest, cosine, q);
      return cosine <= 0;
    });
    if (norm(rest) < CANCELLED) {
      for (const q of [...this.permanent, ...this.stored]) remove(rest, dot(rest, q), q);
    }

    const length = norm(rest);
    if (this.stored.length > 0 && length < this.restoration) {
      this.forget();
      return this.next(v);
    }
    if (this.stored.length === 0 && length < DEPENDENT) return undefined;
    for (let i = 0; i < rest.length; i++) rest[i] /= length;
    this.stored.push(rest);
    return rest;
  }

  forget(): void {
    this.stored = [];
  }

  keepForGood(): void {
    this.permanent.push(...this.stored.splice(0));
  }
}
