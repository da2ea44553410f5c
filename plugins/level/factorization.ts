import { dot } from "poisk/solver";

/** N = QR for a list of independent columns N, kept up to date as columns come and go. */
export class Factorization {
  /** Orthonormal columns. */
  private readonly q: Float64Array[] = [];
  /** Column j holds entries 0 to j. */
  private readonly r: number[][] = [];

  /** a = Q·inside + outside, with `outside` orthogonal to every column. */
  split(a: Float64Array): { inside: number[]; outside: Float64Array } {
    const inside = this.q.map(() => 0);
    const outside = a.slice();
    // One pass of Gram–Schmidt leaves too much behind where the columns are nearly dependent.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < inside.length; j++) {
        const share = dot(this.q[j], outside);
        inside[j] += share;
        accumulate(outside, -share, this.q[j]);
      }
      if (dot(outside, outside) > 0.25) break;
    }
    return { inside, outside };
  }

  /** Appends the column that `split` took apart. It keeps both arrays. */
  append(inside: number[], outside: Float64Array): void {
    const length = Math.sqrt(dot(outside, outside));
    for (let i = 0; i < outside.length; i++) outside[i] /= length;
    inside.push(length);
    this.q.push(outside);
    this.r.push(inside);
  }

  /** Removes a column, and makes R triangular again by Givens rotations. */
  remove(index: number): void {
    const { q, r } = this;
    r.splice(index, 1);
    for (let j = index; j < r.length; j++) {
      const length = Math.sqrt(r[j][j] * r[j][j] + r[j][j + 1] * r[j][j + 1]);
      const cosine = r[j][j] / length;
      const sine = r[j][j + 1] / length;
      for (let k = j; k < r.length; k++) {
        const column = r[k];
        const top = column[j];
        column[j] = cosine * top + sine * column[j + 1];
        column[j + 1] = cosine * column[j + 1] - sine * top;
      }
      r[j].pop();
      const left = q[j];
      const right = q[j + 1];
      for (let i = 0; i < left.length; i++) {
        const entry = left[i];
        left[i] = cosine * entry + sine * right[i];
        right[i] = cosine * right[i] - sine * entry;
      }
    }
    q.pop();
  }

  /** R⁻¹b */
  solve(b: number[]): number[] {
    const u = b.slice();
    for (let j = u.length - 1; j >= 0; j--) {
      const column = this.r[j];
      const entry = u[j] / column[j];
      u[j] = entry;
      for (let i = 0; i < j; i++) u[i] -= column[i] * entry;
    }
    return u;
  }

  /** R⁻ᵀb */
  solveTransposed(b: number[]): number[] {
    const z = b.slice();
    for (let j = 0; j < z.length; j++) {
      const column = this.r[j];
      let rest = z[j];
      for (let i = 0; i < j; i++) rest -= column[i] * z[i];
      z[j] = rest / column[j];
    }
    return z;
  }

  /** x − Qz */
  subtractFrom(x: Float64Array, z: number[]): Float64Array {
    const difference = x.slice();
    for (let j = 0; j < z.length; j++) accumulate(difference, -z[j], this.q[j]);
    return difference;
  }
}

/** a += t·b */
export function accumulate(a: Float64Array, t: number, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] += t * b[i];
}
