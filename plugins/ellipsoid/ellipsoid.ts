import { dot, norm } from "poisk/solver";

/** The set {centre + radius·Bu : ‖u‖ ≤ 1}. Keeping H as BBᵀ keeps it positive definite. */
export class Ellipsoid {
  readonly centre: Float64Array;
  private radius: number;
  /** The rows of B, and a spare one of zeros, so that the loops can take two rows a pass. */
  private readonly rows: Float64Array[];
  /** Bᵀs for the last normal s that was measured. B has as many columns as this has entries. */
  private image: Float64Array;

  constructor(centre: Float64Array, radius: number) {
    const n = centre.length;
    this.centre = centre.slice();
    this.radius = radius;
    this.rows = Array.from({ length: n + 1 }, (_, i) => new Float64Array(n).fill(1, i, i + 1));
    this.image = new Float64Array(n);
  }

  /** The greatest value of ⟨s, x − centre⟩ in the ellipsoid. `cut` and `section` then act along s. */
  measure(s: Float64Array): number {
    const { rows, image } = this;
    image.fill(0);
    for (let i = 0; i < s.length; i += 2) {
      const first = rows[i];
      const second = rows[i + 1];
      const a = s[i];
      const b = i + 1 < s.length ? s[i + 1] : 0;
      if (a === 0 && b === 0) continue;
      for (let j = 0; j < image.length; j++) image[j] += a * first[j] + b * second[j];
    }
    return this.radius * norm(image);
  }

  /** Becomes the least ellipsoid around its part where ⟨s, x − centre⟩ ≤ −depth·measure(s). */
  cut(depth: number): void {
    const { rows, centre } = this;
    const xi = this.unitImage();
    const n = xi.length;
    const step = (this.radius * (1 + n * depth)) / (n + 1);
    // With one dimension the cut is a bisection, and the radius does all the shrinking.
    const squeeze = n === 1 ? 0 : Math.sqrt(((n - 1) * (1 - depth)) / ((n + 1) * (1 + depth))) - 1;
    this.radius *= n === 1 ? (1 - depth) / 2 : n * Math.sqrt((1 - depth * depth) / (n * n - 1));

    // centre ← centre − step·Bξ and B ← B + squeeze·Bξξᵀ
    for (let i = 0; i < centre.length; i += 2) {
      const first = rows[i];
      const second = rows[i + 1];
      let a = 0;
      let b = 0;
      for (let j = 0; j < n; j++) {
        a += first[j] * xi[j];
        b += second[j] * xi[j];
      }
      centre[i] -= step * a;
      if (i + 1 < centre.length) centre[i + 1] -= step * b;
      a *= squeeze;
      b *= squeeze;
      for (let j = 0; j < n; j++) {
        const entry = xi[j];
        first[j] += a * entry;
        second[j] += b * entry;
      }
    }
  }

  /** Drops one dimension, to lie in the plane ⟨s, x − centre⟩ = −depth·measure(s). */
  section(depth: number): void {
    const { rows, centre } = this;
    const xi = this.unitImage();
    // A Householder reflection turns the last column along s, and the others across it.
    const last = xi.length - 1;
    const sign = xi[last] < 0 ? -1 : 1;
    for (let i = 0; i < centre.length; i++) {
      const along = dot(xi, rows[i]);
      centre[i] -= depth * this.radius * along;
      const share = (along + sign * rows[i][last]) / (1 + sign * xi[last]);
      for (let j = 0; j < last; j++) rows[i][j] -= share * xi[j];
    }
    this.image = new Float64Array(last);
  }

  /** ξ = Bᵀs/‖Bᵀs‖ */
  private unitImage(): Float64Array {
    const { image } = this;
    const length = norm(image);
    for (let j = 0; j < image.length; j++) image[j] /= length;
    return image;
  }
}
