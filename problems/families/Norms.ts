import { defineProblem } from "poisk";
import { norm, scaled } from "poisk/solver";
import { addRows, multiply } from "../_shared/matrices.ts";
import type { Formula } from "../_shared/objective.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { makeColumnsOrthogonal } from "./_parts/multipliers.ts";

const MOST_BLOCK_ROWS = 4;

/**
 * h = Σ_j (‖B_j·d + e_j‖ − ‖e_j‖) over 2n blocks. Each u_j is a subgradient of the norm at e_j and Bᵀu = 0,
 * so h ≥ uᵀB·d = 0. The first K blocks have e_j = 0: they are the kinks at x*, and have at most n rows.
 */
export function norms(draws: Draws): Formula {
  const { n } = draws;
  const kinks = draws.integer(1, Math.max(1, Math.floor(n / MOST_BLOCK_ROWS)));
  const blocks = Array.from({ length: 2 * n }, (_, j) => {
    const direction = draws.vector(1, new Float64Array(draws.integer(2, MOST_BLOCK_ROWS)));
    const unit = scaled(1 / norm(direction), direction);
    return j < kinks
      ? { offset: scaled(0, unit), multiplier: scaled(draws.uniform(0.1, 0.9), unit) }
      : { offset: scaled(draws.logUniform(0.1, 3), unit), multiplier: unit };
  });
  const sizes = Int32Array.from(blocks, ({ offset }) => offset.length);
  const leastLengths = Float64Array.from(blocks, ({ offset }) => norm(offset));
  const offsets = Float64Array.from(blocks.flatMap(({ offset }) => [...offset]));
  const matrix = draws.matrix(offsets.length, () => draws.slopeLength());
  makeColumnsOrthogonal(matrix, Float64Array.from(blocks.flatMap(({ multiplier }) => [...multiplier])));

  const residuals = new Float64Array(offsets.length);
  return (d, g) => {
    multiply(matrix, d, residuals);
    let sum = 0;
    for (let j = 0, start = 0; j < sizes.length; start += sizes[j++]) {
      const end = start + sizes[j];
      let squares = 0;
      for (let k = start; k < end; k++) {
        residuals[k] += offsets[k];
        squares += residuals[k] * residuals[k];
      }
      const length = Math.sqrt(squares);
      sum += length - leastLengths[j];
      if (g && length > 0) for (let k = start; k < end; k++) residuals[k] /= length;
    }
    if (g) addRows(matrix, residuals, g);
    return sum;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Norms",
  description: "A sum of 2n Euclidean norms of random affine functions",
  convex: true,
  create: (n, random) => drawProblem(n, random, norms),
});
