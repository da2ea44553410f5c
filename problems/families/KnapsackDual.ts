import { defineProblem } from "poisk";
import { addMultiple } from "poisk/solver";
import type { Formula } from "../_shared/objective.ts";
import { vectorOf } from "../_shared/vectors.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { Knapsack } from "./_parts/knapsack.ts";

const ITEMS = 10;
const ENTRIES_PER_COLUMN = 3;
/** Most profits equal the weight, so that many choices tie for the best. The ties are the kinks at x*. */
const PROFIT_CHANGES = [-2, -1, 0, 0, 0, 0, 0, 1];
/** A power of two, so that the mean of the best choices is exact. */
const BEST_CHOICES = 8;
/** All the noise in one knapsack sums to under ¼. Profits are whole numbers, so it only breaks ties. */
const NOISE = 1 / (4 * ITEMS);

/** One knapsack, with its profits ĉ at d = 0 and the mean z̄ of some best choices for them. */
interface Block {
  knapsack: Knapsack;
  profits: Float64Array;
  meanChoice: Float64Array;
  /** The entries of the block's matrix A, column by column, and the row of each. */
  entries: Float64Array;
  rows: Int32Array;
}

function drawBlock(draws: Draws): Block {
  const weights = Int32Array.from({ length: ITEMS }, () => draws.integer(1, 6));
  const knapsack = new Knapsack(weights, Math.floor(weights.reduce((sum, weight) => sum + weight, 0) / 2));
  const profits = Float64Array.from(weights, (weight) => weight + draws.oneOf(PROFIT_CHANGES));
  const entries = vectorOf(ITEMS * ENTRIES_PER_COLUMN, () => draws.integer(1, 3));
  const rows = Int32Array.from(entries, () => draws.integer(0, draws.n - 1));
  const meanChoice = new Float64Array(ITEMS);
  const chosen = new Float64Array(ITEMS);
  for (let trial = 0; trial < BEST_CHOICES; trial++) {
    const noisy = profits.map((profit) => profit + draws.uniform(-NOISE, NOISE));
    knapsack.solve(noisy, chosen);
    addMultiple(meanChoice, 1 / BEST_CHOICES, chosen);
  }
  return { knapsack, profits, meanChoice, entries, rows };
}

/**
 * h = Σ_k max_z (ĉ_k − A_kᵀd)·(z − z̄_k), where z runs over the choices that fit into knapsack k.
 * z̄_k is a mean of such choices, so no term is negative. At d = 0 they are best choices, so every term is 0.
 */
function knapsackDual(draws: Draws): Formula {
  const blocks = Array.from({ length: draws.n }, () => drawBlock(draws));
  const reduced = new Float64Array(ITEMS);
  const chosen = new Float64Array(ITEMS);
  return (d, g) => {
    let sum = 0;
    for (const { knapsack, profits, meanChoice, entries, rows } of blocks) {
      for (let j = 0, k = 0; j < ITEMS; j++) {
        let profit = profits[j];
        for (const end = k + ENTRIES_PER_COLUMN; k < end; k++) profit -= entries[k] * d[rows[k]];
        reduced[j] = profit;
      }
      knapsack.solve(reduced, chosen);
      for (let j = 0, k = 0; j < ITEMS; j++) {
        const excess = chosen[j] - meanChoice[j];
        sum += reduced[j] * excess;
        if (g) for (const end = k + ENTRIES_PER_COLUMN; k < end; k++) g[rows[k]] -= entries[k] * excess;
      }
    }
    return sum;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "KnapsackDual",
  description: "The Lagrangian dual of n random knapsacks that n equations link",
  convex: true,
  create: (n, random) => drawProblem(n, random, knapsackDual),
});
