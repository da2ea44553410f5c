import { addMultiple, dot } from "poisk/solver";

/** BFGS's estimate H of the inverse of the matrix of second derivatives. */
export class InverseHessian {
  readonly #rows: Float64Array[];

  /** H = scale·I */
  constructor(n: number, scale: number) {
    this.#rows = Array.from({ length: n }, () => new Float64Array(n));
    for (const [i, row] of this.#rows.entries()) row[i] = scale;
  }

  times(v: Float64Array): Float64Array {
    return Float64Array.from(this.#rows, (row) => dot(row, v));
  }

  /** Makes H·y = s, for a step s and the change y of the gradient. H stays positive definite if s·y > 0. */
  update(s: Float64Array, y: Float64Array): void {
    const curvature = dot(s, y);
    const hy = this.times(y);
    const stretch = 1 + dot(y, hy) / curvature;
    if (!(curvature > 0 && Number.isFinite(stretch))) return;
    for (const [i, row] of this.#rows.entries()) {
      addMultiple(row, (stretch * s[i] - hy[i]) / curvature, s);
      addMultiple(row, -s[i] / curvature, hy);
    }
  }
}
