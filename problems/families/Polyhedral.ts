import { defineProblem } from "poisk";
import { log, norm } from "poisk/solver";
import { multiply, rowsOf } from "../_shared/matrices.ts";
import type { Formula } from "../_shared/objective.ts";
import { indexOfMaximum, vectorOf } from "../_shared/vectors.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { centreRows } from "./_parts/multipliers.ts";

const SLACK_PIECES_PER_VARIABLE = 10;
/** The distances from x* at which slack pieces take over. Only nearer than that is h homogeneous. */
const NEAREST = 1e-3;
const FARTHEST = 10;

/**
 * h = max_i (a_i·d − σ_i). The first n + 1 pieces have σ_i = 0 and Σ λ_i·a_i = 0, so h ≥ Σ λ_i·a_i·d = 0.
 * The other pieces are slack at 0, and steeper the farther out they begin.
 */
export function polyhedral(draws: Draws): Formula {
  const { n } = draws;
  const active = n + 1;
  const count = active + SLACK_PIECES_PER_VARIABLE * n;
  const reaches = vectorOf(count, (i) => (i <= active ? 0 : draws.logUniform(NEAREST, FARTHEST)));
  const matrix = draws.matrix(count, (i) =>
    i < active ? draws.slopeLength() : draws.logUniform(1, 3) * (2 + log(reaches[i] / NEAREST)),
  );
  centreRows(matrix, draws.weights(active));
  const slopes = rowsOf(matrix);
  const slacks = reaches.map((reach, i) => (reach * norm(slopes[i])) / Math.sqrt(n));

  const pieces = new Float64Array(count);
  return (d, g) => {
    multiply(matrix, d, pieces);
    for (let i = active; i < count; i++) pieces[i] -= slacks[i];
    const top = indexOfMaximum(pieces);
    g?.set(slopes[top]);
    return pieces[top];
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Polyhedral",
  description: "The largest of 11n + 1 random affine functions",
  convex: true,
  create: (n, random) => drawProblem(n, random, polyhedral),
});
