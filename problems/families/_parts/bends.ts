import { addRows, multiply } from "../../_shared/matrices.ts";
import { vectorOf } from "../../_shared/vectors.ts";
import type { Draws } from "./draws.ts";

const SHAPES = 4;

/** φ(t): t²/2, √(1 + t²) − 1, |t|³/3 or (2/3)·|t|^1.5. */
function shapeValue(shape: number, t: number): number {
  if (shape === 0) return (t * t) / 2;
  if (shape === 1) return (t * t) / (Math.sqrt(1 + t * t) + 1);
  const size = Math.abs(t);
  return shape === 2 ? (size * size * size) / 3 : (2 / 3) * size * Math.sqrt(size);
}

function shapeSlope(shape: number, t: number): number {
  if (shape === 0) return t;
  if (shape === 1) return t / Math.sqrt(1 + t * t);
  return shape === 2 ? t * Math.abs(t) : Math.sign(t) * Math.sqrt(Math.abs(t));
}

/** Functions q_i(d) = Σ_j w_j·φ_j(b_j·d): convex, smooth, not quadratic, and least at q_i(0) = 0. */
export interface Bends {
  /** The values q_i(d), in a buffer that the next call overwrites. */
  values(d: Float64Array): Float64Array;
  /** Adds the gradient of q_i, at the d of the last call of `values`, to g. */
  addGradient(i: number, g: Float64Array): void;
}

/** One function for each entry of `termCounts`. They share a matrix, so that one product serves them all. */
export function drawBends(draws: Draws, termCounts: number[]): Bends {
  const starts = new Int32Array(termCounts.length + 1);
  for (const [i, count] of termCounts.entries()) starts[i + 1] = starts[i] + count;
  const terms = starts[termCounts.length];
  const matrix = draws.matrix(terms, () => 1);
  const weights = vectorOf(terms, () => draws.logUniform(0.1, 3));
  const shapes = Uint8Array.from(weights, () => draws.integer(0, SHAPES - 1));

  const products = new Float64Array(terms);
  const values = new Float64Array(termCounts.length);
  const parts = termCounts.map((count, i) => ({
    rows: { entries: matrix.entries.subarray(starts[i] * draws.n), stride: draws.n },
    slopes: new Float64Array(count),
  }));
  return {
    values(d: Float64Array): Float64Array {
      multiply(matrix, d, products);
      for (let i = 0; i < values.length; i++) {
        let sum = 0;
        for (let j = starts[i]; j < starts[i + 1]; j++)
          sum += weights[j] * shapeValue(shapes[j], products[j]);
        values[i] = sum;
      }
      return values;
    },
    addGradient(i: number, g: Float64Array): void {
      const { rows, slopes } = parts[i];
      for (let k = 0, j = starts[i]; k < slopes.length; k++, j++) {
        slopes[k] = weights[j] * shapeSlope(shapes[j], products[j]);
      }
      addRows(rows, slopes, g);
    },
  };
}
