import { defineProblem } from "poisk";
import { multiply, rowsOf } from "../_shared/matrices.ts";
import type { Formula } from "../_shared/objective.ts";
import { indexOfMaximum, vectorOf } from "../_shared/vectors.ts";
import { drawBends } from "./_parts/bends.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { centreRows } from "./_parts/multipliers.ts";

/** Without this limit, a draw with few active pieces would hold n³ numbers. */
const MOST_SLACK_TERMS = 12;

/**
 * h = max_i (a_i·d + q_i(d) − σ_i). The first K pieces have σ_i = 0 and Σ λ_i·a_i = 0, so h ≥ Σ λ_i·q_i ≥ 0.
 * Their q_i have over 2n terms together, so only d = 0 gives 0. Another n pieces are slack at 0.
 */
function curved(draws: Draws): Formula {
  const { n } = draws;
  const active = draws.integer(2, n + 1);
  const count = active + n;
  const matrix = draws.matrix(count, () => draws.slopeLength());
  centreRows(matrix, draws.weights(active));
  const slopes = rowsOf(matrix);
  const slacks = vectorOf(count, (i) => (i <= active ? 0 : draws.logUniform(0.01, 3)));
  const terms = Math.ceil((2 * n) / active) + 2;
  const bends = drawBends(
    draws,
    slopes.map((_, i) => (i < active ? terms : Math.min(terms, MOST_SLACK_TERMS))),
  );

  const pieces = new Float64Array(count);
  return (d, g) => {
    multiply(matrix, d, pieces);
    const q = bends.values(d);
    for (let i = 0; i < count; i++) pieces[i] += q[i] - slacks[i];
    const top = indexOfMaximum(pieces);
    if (g) {
      g.set(slopes[top]);
      bends.addGradient(top, g);
    }
    return pieces[top];
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Curved",
  description: "The largest of random smooth convex functions",
  convex: true,
  create: (n, random) => drawProblem(n, random, curved),
});
