import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
import { PAPER } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "MXN",
  suites: ["paper"],
  description: "max_k [k·‖(x₁ … x_k)‖₂ + (n + 1 − k)·‖(x_k … x_n)‖₁]",
  source: `Our own formula; ${PAPER} say only that it is a maximum of combinations of norms`,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const tails = new Float64Array(n + 1);
    return {
      x0: vectorOf(n, (k) => 10 / k),
      minimizer: filled(n, 0),
      optimalValue: 0,
      ...objective(n, (x, g) => {
        for (let i = n - 1; i >= 0; i--) tails[i] = tails[i + 1] + Math.abs(x[i]);
        let f = -1;
        let top = 0;
        let topHead = 0;
        let squares = 0;
        for (let i = 0; i < n; i++) {
          squares += x[i] * x[i];
          const head = Math.sqrt(squares);
          const piece = (i + 1) * head + (n - i) * tails[i];
          if (piece > f) {
            f = piece;
            top = i;
            topHead = head;
          }
        }
        if (g) {
          if (topHead > 0) for (let i = 0; i <= top; i++) g[i] = (top + 1) * (x[i] / topHead);
          for (let i = top; i < n; i++) g[i] += (n - top) * sign(x[i]);
        }
        return f;
      }),
    };
  },
});
