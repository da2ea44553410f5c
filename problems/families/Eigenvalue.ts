import { defineProblem } from "poisk";
import { addMultiple } from "poisk/solver";
import { addRows, multiply, rowsOf } from "../_shared/matrices.ts";
import type { Formula } from "../_shared/objective.ts";
import { vectorOf } from "../_shared/vectors.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { rowStart, TopEigenpair } from "./_parts/top-eigenpair.ts";

/**
 * h = λ_max(A_0 + Σ d_i·A_i), where the diagonal A_0 has r zeros and then negative entries. A diagonal Y ⪰ 0
 * with trace 1 has ⟨Y, A_i⟩ = 0 for every i from 0 to n, so h ≥ ⟨Y, A_0 + Σ d_i·A_i⟩ = 0.
 */
function eigenvalue(draws: Draws): Formula {
  const { n } = draws;
  const order = Math.ceil(2 * Math.sqrt(n)) + 2;
  // r equal eigenvalues are r·(r + 1)/2 − 1 conditions, and n variables can meet no more than n.
  const multiplicity = draws.integer(2, Math.floor((Math.sqrt(8 * n + 9) - 1) / 2));
  const gaps = vectorOf(order, (i) => (i <= multiplicity ? 0 : draws.logUniform(0.03, 3)));
  // A row for each entry of the lower triangle, a column for each A_i.
  const matrices = draws.matrix(rowStart(order), () => Math.sqrt(n / order));
  const rows = rowsOf(matrices);
  const diagonals = Array.from(gaps, (_, i) => rows[rowStart(i) + i]);
  const productsWithY = new Float64Array(n);
  for (const [i, y] of draws.weights(multiplicity).entries()) addMultiple(productsWithY, y, diagonals[i]);
  for (const diagonal of diagonals) addMultiple(diagonal, -1, productsWithY);

  const top = new TopEigenpair(order);
  const outerProduct = new Float64Array(rows.length);
  return (d, g) => {
    multiply(matrices, d, top.matrix);
    for (let i = multiplicity; i < order; i++) top.matrix[rowStart(i) + i] -= gaps[i];
    const value = top.value();
    if (g) {
      // g_i = zᵀA_i·z, where an entry below the diagonal stands for two.
      const z = top.vector();
      for (let i = 0, k = 0; i < order; i++) {
        for (let j = 0; j < i; j++) outerProduct[k++] = 2 * z[i] * z[j];
        outerProduct[k++] = z[i] * z[i];
      }
      addRows(matrices, outerProduct, g);
    }
    return value;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Eigenvalue",
  description: "The largest eigenvalue of a random symmetric matrix that is affine in x",
  convex: true,
  create: (n, random) => drawProblem(n, random, eigenvalue),
});
