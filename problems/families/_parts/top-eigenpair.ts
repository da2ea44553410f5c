/** Each step of inverse iteration shrinks the other eigenvectors by about the rounding error. */
const INVERSE_STEPS = 2;

/** Where row i of a symmetric matrix begins, when only its lower triangle is stored, row after row. */
export function rowStart(i: number): number {
  return (i * (i + 1)) >> 1;
}

/**
 * The largest eigenvalue of a symmetric matrix, and an eigenvector. Householder's reflections make the matrix
 * tridiagonal, bisection finds the value, and inverse iteration the vector. It needs only arithmetic and √.
 */
export class TopEigenpair {
  /** The lower triangle. `value` overwrites it: row i then holds the reflection that cleared that row. */
  readonly matrix: Float64Array;
  readonly #order: number;
  readonly #diagonal: Float64Array;
  /** Entry i joins i − 1 and i. */
  readonly #beside: Float64Array;
  readonly #pivots: Float64Array;
  readonly #work: Float64Array;
  /** A number just above the eigenvalue. */
  #above = 0;

  constructor(order: number) {
    this.matrix = new Float64Array(rowStart(order));
    this.#order = order;
    this.#diagonal = new Float64Array(order);
    this.#beside = new Float64Array(order);
    this.#pivots = new Float64Array(order);
    this.#work = new Float64Array(order);
  }

  /** The matrix must not be 0, and the squares of its entries must not overflow. */
  value(): number {
    let low = -Infinity;
    let size = 0;
    for (let i = this.#order - 1; i >= 0; i--) {
      this.#diagonal[i] = this.matrix[rowStart(i) + i];
      this.#beside[i] = this.#clearRow(i);
      low = Math.max(low, this.#diagonal[i]);
      size = Math.max(size, Math.abs(this.#diagonal[i]), Math.abs(this.#beside[i]));
    }
    // The eigenvalue is at least every diagonal entry. By Gershgorin's theorem it is at most 2·size more.
    let high = low + 3 * size;
    while (high - low > 4 * Number.EPSILON * size) {
      const middle = (low + high) / 2;
      if (this.#factor(middle)) high = middle;
      else low = middle;
    }
    this.#above = high + 4 * Number.EPSILON * size;
    return low;
  }

  /** A unit eigenvector for the last `value`, in a buffer that the next call overwrites. */
  vector(): Float64Array {
    const order = this.#order;
    const beside = this.#beside;
    const pivots = this.#pivots;
    const z = this.#work;
    this.#factor(this.#above);
    // A top eigenvector has these signs (Perron and Frobenius), so the start is never orthogonal to it.
    z[0] = 1;
    for (let i = 1; i < order; i++) z[i] = beside[i] < 0 ? -z[i - 1] : z[i - 1];
    for (let step = 0; step < INVERSE_STEPS; step++) {
      for (let i = 1; i < order; i++) z[i] += (beside[i] / pivots[i - 1]) * z[i - 1];
      z[order - 1] /= pivots[order - 1];
      for (let i = order - 2; i >= 0; i--) z[i] = (z[i] + beside[i + 1] * z[i + 1]) / pivots[i];
      let squares = 0;
      for (let i = 0; i < order; i++) squares += z[i] * z[i];
      for (let i = 0, length = Math.sqrt(squares); i < order; i++) z[i] /= length;
    }
    for (let i = 1; i < order; i++) {
      const u = rowStart(i);
      let share = 0;
      for (let j = 0; j < i; j++) share += this.matrix[u + j] * z[j];
      for (let j = 0; j < i; j++) z[j] -= share * this.matrix[u + j];
    }
    return z;
  }

  /** Reflects by I − u·uᵀ so that row i has one entry left of the diagonal. Returns that entry. */
  #clearRow(i: number): number {
    const { matrix } = this;
    const u = rowStart(i);
    let squares = 0;
    for (let j = 0; j < i; j++) squares += matrix[u + j] * matrix[u + j];
    // Squares this small have lost digits, and such a row does not change the eigenvalue.
    if (squares < 1e-280) return 0;
    const last = matrix[u + i - 1];
    const entry = last > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
    matrix[u + i - 1] -= entry;
    const scale = 1 / Math.sqrt(squares - last * entry);
    for (let j = 0; j < i; j++) matrix[u + j] *= scale;

    // With w = A·u − (uᵀA·u/2)·u, the reflected matrix is A − u·wᵀ − w·uᵀ.
    const w = this.#work;
    for (let j = 0, k = 0; j < i; j++, k++) {
      const uj = matrix[u + j];
      let sum = 0;
      for (let l = 0; l < j; l++, k++) {
        sum += matrix[k] * matrix[u + l];
        w[l] += matrix[k] * uj;
      }
      w[j] = sum + matrix[k] * uj;
    }
    let form = 0;
    for (let j = 0; j < i; j++) form += w[j] * matrix[u + j];
    for (let j = 0, k = 0; j < i; j++) {
      const uj = matrix[u + j];
      const wj = w[j] - (form / 2) * uj;
      w[j] = wj;
      for (let l = 0; l <= j; l++, k++) matrix[k] -= uj * w[l] + wj * matrix[u + l];
    }
    return entry;
  }

  /** Finds the pivots of shift·I − T. They are all positive just when `shift` is above every eigenvalue. */
  #factor(shift: number): boolean {
    const beside = this.#beside;
    let pivot = 1;
    for (let i = 0; i < this.#order; i++) {
      pivot = shift - this.#diagonal[i] - (beside[i] * beside[i]) / pivot;
      if (!(pivot > 0)) return false;
      this.#pivots[i] = pivot;
    }
    return true;
  }
}
