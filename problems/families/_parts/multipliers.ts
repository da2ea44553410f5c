// Two ways to change random rows so that chosen multipliers prove d = 0 optimal.
import { addMultiple, dot } from "poisk/solver";
import { addRows, type Matrix, rowsOf } from "../../_shared/matrices.ts";

function weightedSum(matrix: Matrix, weights: Float64Array): Float64Array {
  const sum = new Float64Array(matrix.stride);
  addRows(matrix, weights, sum);
  return sum;
}

/** Moves the first rows, one for each weight, so that Σ λ_i·a_i = 0. The weights λ sum to 1. */
export function centreRows(matrix: Matrix, weights: Float64Array): void {
  const mean = weightedSum(matrix, weights);
  for (const row of rowsOf(matrix).slice(0, weights.length)) addMultiple(row, -1, mean);
}

/** A ← A − u·(uᵀA)/‖u‖², so that Aᵀu = 0. */
export function makeColumnsOrthogonal(matrix: Matrix, u: Float64Array): void {
  const sum = weightedSum(matrix, u);
  const squares = dot(u, u);
  for (const [i, row] of rowsOf(matrix).entries()) addMultiple(row, -u[i] / squares, sum);
}
