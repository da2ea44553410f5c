import { defineProblem } from "poisk";
import { addRows, multiply } from "../_shared/matrices.ts";
import type { Formula } from "../_shared/objective.ts";
import { vectorOf } from "../_shared/vectors.ts";
import { drawBends } from "./_parts/bends.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { makeColumnsOrthogonal } from "./_parts/multipliers.ts";

/**
 * h = Σ_j [ρ(a_j·d + e_j) − ρ(e_j)] + q(d), with ρ(r) = max{τ·r, (τ − 1)·r}. Each u_j is a slope of ρ at e_j
 * and Aᵀu = 0, so h ≥ uᵀA·d + q(d) = q(d) ≥ 0. Half the draws have q = 0, and then n of the e_j are 0.
 */
export function loss(draws: Draws): Formula {
  const { n } = draws;
  const count = draws.integer(3 * n, 10 * n);
  const quantile = draws.uniform(0.05, 0.95);
  // A number in place of a branch: the processor cannot predict the signs of the residuals.
  const slopeAt = (r: number): number => quantile - Number(r < 0);
  const isCurved = draws.oneOf([false, true]);
  const kinks = isCurved ? draws.integer(1, n) : n;
  const bends = drawBends(draws, [isCurved ? 2 * n : 0]);
  const matrix = draws.matrix(count, () => draws.slopeLength());
  const errors = vectorOf(count, (j) => (j <= kinks ? 0 : draws.normal() * draws.logUniform(0.1, 1)));
  const multipliers = errors.map((e, j) => (j < kinks ? quantile - draws.uniform(0.1, 0.9) : slopeAt(e)));
  makeColumnsOrthogonal(matrix, multipliers);
  const leastLosses = errors.map((e) => slopeAt(e) * e);

  const products = new Float64Array(count);
  const slopes = new Float64Array(count);
  return (d, g) => {
    multiply(matrix, d, products);
    let sum = bends.values(d)[0];
    for (let j = 0; j < count; j++) {
      const residual = products[j] + errors[j];
      slopes[j] = slopeAt(residual);
      sum += slopes[j] * residual - leastLosses[j];
    }
    if (g) {
      addRows(matrix, slopes, g);
      bends.addGradient(0, g);
    }
    return sum;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Loss",
  description: "Quantile regression on random data, with a smooth penalty in half the draws",
  convex: true,
  create: (n, random) => drawProblem(n, random, loss),
});
