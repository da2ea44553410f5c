// A triangle holds the entries of a matrix on and below its diagonal, row after row.

/** Adds weight·u·uᵀ to a symmetric matrix. */
export function addOuterProduct(triangle: Float64Array, weight: number, u: Float64Array): void {
  // Two rows at a time share the reads of u.
  let i = 0;
  let k = 0;
  for (; i + 1 < u.length; k += i + 2, i += 2) {
    const upper = weight * u[i];
    const lower = weight * u[i + 1];
    for (let j = 0; j <= i; j++, k++) {
      const entry = u[j];
      triangle[k] += upper * entry;
      triangle[k + i + 1] += lower * entry;
    }
    triangle[k + i + 1] += lower * u[i + 1];
  }
  if (i < u.length) for (let j = 0; j <= i; j++) triangle[k + j] += weight * u[i] * u[j];
}

/** Replaces the first `count` entries of u with those of L⁻¹u, for the lower triangular L. */
export function divide(triangle: Float64Array, u: Float64Array, count = u.length): void {
  let i = 0;
  let k = 0;
  for (; i + 1 < count; k += i + 3, i += 2) {
    let upper = u[i];
    let lower = u[i + 1];
    for (let j = 0; j < i; j++, k++) {
      const entry = u[j];
      upper -= triangle[k] * entry;
      lower -= triangle[k + i + 1] * entry;
    }
    u[i] = upper / triangle[k];
    u[i + 1] = (lower - triangle[k + i + 1] * u[i]) / triangle[k + i + 2];
  }
  if (i < count) {
    for (let j = 0; j < i; j++) u[i] -= triangle[k + j] * u[j];
    u[i] /= triangle[k + i];
  }
}

/** Cholesky's method: replaces H with L, where H = L·Lᵀ. False if H is not positive definite. */
export function factorize(triangle: Float64Array, n: number): boolean {
  for (let i = 0, start = 0; i < n; i++, start += i) {
    const row = triangle.subarray(start, start + i + 1);
    divide(triangle, row, i);
    let rest = row[i];
    for (let j = 0; j < i; j++) rest -= row[j] * row[j];
    if (!(rest > 0 && rest < Infinity)) return false;
    row[i] = Math.sqrt(rest);
  }
  return true;
}
