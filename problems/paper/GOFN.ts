import { defineProblem } from "poisk";
import { objective } from "../_shared/objective.ts";
import { smoothing, smoothMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "GOFN",
  suites: ["paper"],
  description: "Goffin's function, Σ_i (max_j x_j − x_i)",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: vectorOf(n, (i) => i - (n + 1) / 2),
    minimizer: filled(n, 0),
    optimalValue: 0,
    flatDirections: [filled(n, 1)],
    ...objective(n, (x, g) => {
      let top = 0;
      for (let i = 1; i < n; i++) if (x[i] > x[top]) top = i;
      // Unlike n·max − Σ x_i, a sum of gaps cannot round to less than 0.
      let f = 0;
      for (let i = 0; i < n; i++) f += x[top] - x[i];
      if (g) g.fill(-1)[top] = n - 1;
      return f;
    }),
    // f is the largest of the n sums Σ_i (x_j − x_i). Measured from x₁, they do not lose digits far along 1.
    ...smoothing(n, (x, mu, g) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += x[i] - x[0];
      for (let j = 0; j < n; j++) g[j] = n * (x[j] - x[0]) - sum;
      const f = smoothMaximum(g, mu);
      for (let j = 0; j < n; j++) g[j] = n * g[j] - 1;
      return f;
    }),
  }),
});
