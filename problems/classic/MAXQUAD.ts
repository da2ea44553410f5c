import { defineProblem } from "poisk";
import { cos, dot, exp, sin } from "poisk/solver";
import { multiply } from "../_shared/matrices.ts";
import { type Formula, largestOf, objective } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

const N = 10;

/** xᵀA_k·x − b_kᵀx. A_k is diagonally dominant, which makes it convex. */
function quadratic(k: number): Formula {
  const entries = new Float64Array(N * N);
  for (let i = 1; i <= N; i++) {
    const row = vectorOf(N, (j) =>
      i === j ? 0 : exp(Math.min(i, j) / Math.max(i, j)) * cos(i * j) * sin(k),
    );
    row[i - 1] = row.reduce((sum, entry) => sum + Math.abs(entry), (i / N) * Math.abs(sin(k)));
    entries.set(row, (i - 1) * N);
  }
  const matrix = { entries, stride: N };
  const b = vectorOf(N, (i) => exp(i / k) * sin(i * k));
  const product = new Float64Array(N);
  return (x, g) => {
    multiply(matrix, x, product);
    if (g) for (let i = 0; i < N; i++) g[i] = 2 * product[i] - b[i];
    return dot(x, product) - dot(b, x);
  };
}

export default defineProblem({
  id: "MAXQUAD",
  suites: ["classic"],
  description: "The largest of five convex quadratics",
  source: LUKSAN_VLCEK,
  convex: true,
  optimum: "proven",
  dimension: 10,
  create: () => ({
    x0: filled(N, 1),
    minimizer: [
      -0.1262565807747255, -0.03437830256204083, -0.006857198326981479, 0.02636065824633791,
      0.06729492268974149, -0.2783995007519937, 0.07421866454469359, 0.1385240478372969, 0.08403122312533243,
      0.03858030977273086,
    ],
    optimalValue: -0.841408334596415,
    ...objective(N, largestOf(...[1, 2, 3, 4, 5].map(quadratic))),
  }),
});
