import { defineProblem } from "poisk";
import { log } from "poisk/solver";
import { objective, sign } from "../_shared/objective.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled, indexOfLargest } from "../_shared/vectors.ts";

export default defineProblem({
  id: "ActiveFaces",
  suites: ["large"],
  description: "ln(1 + max{|Σ x_i|, max |x_i|})",
  source: HAARALA,
  convex: false,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: filled(n, 1),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(n, (x, g) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += x[i];
      const top = indexOfLargest(x);
      const size = Math.max(Math.abs(sum), Math.abs(x[top]));
      if (g && size === Math.abs(sum)) g.fill(sign(sum) / (1 + size));
      else if (g) g[top] = sign(x[top]) / (1 + size);
      return log(1 + size);
    }),
  }),
});
