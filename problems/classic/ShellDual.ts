import { defineProblem } from "poisk";
import { dot } from "poisk/solver";
import { type Formula, objective, sign } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { vectorOf } from "../_shared/vectors.ts";

const A = [
  [-16, 2, 0, 1, 0],
  [0, -2, 0, 4, 2],
  [-3.5, 0, 2, 0, 0],
  [0, -2, 0, -4, -1],
  [0, -9, -2, 1, -2.8],
  [2, 0, -4, 0, 0],
  [-1, -1, -1, -1, -1],
  [-1, -2, -3, -2, -1],
  [1, 2, 3, 4, 5],
  [1, 1, 1, 1, 1],
];
const B = [-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1];
const C = [
  [30, -20, -10, 32, -10],
  [-20, 39, -6, -31, 32],
  [-10, -6, 10, -6, -10],
  [32, -31, -6, 39, -20],
  [-10, 32, -10, -20, 30],
];
const D = [4, 8, 10, 6, 2];
const E = [-15, -27, -36, -18, -12];
const PENALTY = 100;
/** x holds y, then z from this index on. */
const Z = 5;

/** 2·|Σ d_j·y_j³| + yᵀCy − bᵀz */
const dualCost: Formula = (x, g) => {
  const cubic = D.reduce((sum, d, j) => sum + d * x[j] * x[j] * x[j], 0);
  let f = 2 * Math.abs(cubic);
  for (let j = 0; j < Z; j++) {
    const row = dot(C[j], x);
    f += row * x[j];
    if (g) g[j] = 6 * sign(cubic) * D[j] * x[j] * x[j] + 2 * row;
  }
  for (let i = 0; i < B.length; i++) {
    f -= B[i] * x[Z + i];
    if (g) g[Z + i] = -B[i];
  }
  return f;
};

/** The summed violations of Aᵀz − 2Cy − 3d·y² ≤ e and x ≥ 0. Adds PENALTY times their subgradient to g. */
const infeasibility: Formula = (x, g) => {
  let sum = 0;
  for (let j = 0; j < Z; j++) {
    const supply = A.reduce((total, row, i) => total + row[j] * x[Z + i], 0);
    const excess = supply - 2 * dot(C[j], x) - 3 * D[j] * x[j] * x[j] - E[j];
    if (excess < 0) continue;
    sum += excess;
    if (!g) continue;
    for (let i = 0; i < Z; i++) g[i] -= PENALTY * 2 * C[j][i];
    g[j] -= PENALTY * 6 * D[j] * x[j];
    for (let i = 0; i < A.length; i++) g[Z + i] += PENALTY * A[i][j];
  }
  for (let i = 0; i < x.length; i++) {
    if (x[i] > 0) continue;
    sum -= x[i];
    if (g) g[i] -= PENALTY;
  }
  return sum;
};

// The best known value is a local minimum. Far away f has no lower bound: it falls like −26t² along
// y = t·(6, −4, 3, −5, 4), z₉ = 19t², where the cubic term vanishes.
export default defineProblem({
  id: "ShellDual",
  suites: ["classic"],
  description: "The dual of the Shell company's cubic program, its constraints as an exact penalty",
  source: LUKSAN_VLCEK,
  convex: false,
  optimum: "best-known",
  dimension: 15,
  create: (n) => ({
    x0: vectorOf(n, (i) => (i === 12 ? 60 : 1e-4)),
    // Computed by Newton's method: the five constraints are active, and six of the z are 0.
    minimizer: [
      0.3, 0.3334676065346071, 0.4, 0.4283101047816988, 0.22396487356079814, 0, 0, 5.174040727698173, 0,
      3.06110868775845, 11.839545664800731, 0, 0, 0.1038961907706157, 0,
    ],
    optimalValue: 32.348678965722705,
    ...objective(n, (x, g) => dualCost(x, g) + PENALTY * infeasibility(x, g)),
  }),
});
