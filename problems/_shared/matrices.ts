import { sign } from "./objective.ts";
import { vectorOf } from "./vectors.ts";

/** A matrix whose row i starts at entries[i·stride]. Rows may overlap. */
export interface Matrix {
  entries: Float64Array;
  stride: number;
}

/** H_ij = 1/(i + j − 1). Each row is the one above moved by a place, so 2n − 1 numbers hold it. */
export function hilbert(n: number): Matrix {
  return { entries: vectorOf(2 * n - 1, (k) => 1 / k), stride: 1 };
}

/** Writes matrix·x into `product`. Four rows at a time keep the processor's adders busy. */
export function multiply({ entries, stride }: Matrix, x: Float64Array, product: Float64Array): void {
  let i = 0;
  for (; i + 4 <= product.length; i += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let j = 0, k = i * stride; j < x.length; j++, k++) {
      const xj = x[j];
      a += entries[k] * xj;
      b += entries[k + stride] * xj;
      c += entries[k + 2 * stride] * xj;
      d += entries[k + 3 * stride] * xj;
    }
    product[i] = a;
    product[i + 1] = b;
    product[i + 2] = c;
    product[i + 3] = d;
  }
  for (; i < product.length; i++) {
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += entries[i * stride + j] * x[j];
    product[i] = sum;
  }
}

/** ‖r‖₁ for residuals r = M·x. Where g is given it gets Mᵀ·sign(r), and the residuals are overwritten. */
export function sumOfSizes(residuals: Float64Array, transposed: Matrix, g?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) sum += Math.abs(residuals[i]);
  if (g) {
    for (let i = 0; i < residuals.length; i++) residuals[i] = sign(residuals[i]);
    multiply(transposed, residuals, g);
  }
  return sum;
}

/** Adds matrixᵀ·weights to `sum`: the rows, each times its weight. */
export function addRows({ entries, stride }: Matrix, weights: Float64Array, sum: Float64Array): void {
  let i = 0;
  for (; i + 4 <= weights.length; i += 4) {
    const a = weights[i];
    const b = weights[i + 1];
    const c = weights[i + 2];
    const d = weights[i + 3];
    for (let j = 0, k = i * stride; j < sum.length; j++, k++) {
      sum[j] +=
        a * entries[k] + b * entries[k + stride] + c * entries[k + 2 * stride] + d * entries[k + 3 * stride];
    }
  }
  for (; i < weights.length; i++) {
    for (let j = 0; j < sum.length; j++) sum[j] += weights[i] * entries[i * stride + j];
  }
}

/** A view of each row, for a matrix whose rows do not overlap. */
export function rowsOf({ entries, stride }: Matrix): Float64Array[] {
  return Array.from({ length: entries.length / stride }, (_, i) =>
    entries.subarray(i * stride, (i + 1) * stride),
  );
}
