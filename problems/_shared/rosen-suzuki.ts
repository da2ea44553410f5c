import type { Piece } from "./pieces.ts";

/** Σ (squares_i·x_i² + slopes_i·x_i) + constant */
function quadratic(squares: number[], slopes: number[], constant: number): (x: Float64Array) => Piece {
  return (x) => ({
    f: squares.reduce((sum, square, i) => sum + (square * x[i] + slopes[i]) * x[i], constant),
    g: squares.map((square, i) => 2 * square * x[i] + slopes[i]),
  });
}

/** Rosen and Suzuki's program: minimize `cost` where every one of `limits` is at most 0. */
export const cost = quadratic([1, 1, 2, 1], [-5, -5, -21, 7], 0);
export const limits = [
  quadratic([1, 1, 1, 1], [1, -1, 1, -1], -8),
  quadratic([1, 2, 1, 2], [-1, 0, 0, -1], -10),
  quadratic([1, 1, 1, 0], [2, -1, 0, -1], -5),
];
export const solution = { x0: [0, 0, 0, 0], minimizer: [0, 1, 2, -1], optimalValue: -44 };
