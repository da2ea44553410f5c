import { defineProblem } from "poisk";
import { objective } from "../_shared/objective.ts";
import { smoothing, smoothMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, indexOfLargest, signedRamp } from "../_shared/vectors.ts";

export default defineProblem({
  id: "MAXQ",
  suites: ["paper", "large"],
  description: "max x_i²",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: signedRamp(n),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, (x, g) => {
      const i = indexOfLargest(x);
      if (g) g[i] = 2 * x[i];
      return x[i] * x[i];
    }),
    ...smoothing(n, (x, mu, g) => {
      for (let i = 0; i < n; i++) g[i] = x[i] * x[i];
      const f = smoothMaximum(g, mu);
      for (let i = 0; i < n; i++) g[i] *= 2 * x[i];
      return f;
    }),
  }),
});
