import { defineProblem } from "poisk";
import { objective, sign } from "../_shared/objective.ts";
import { smoothing, smoothLargestSize } from "../_shared/smoothing.ts";
import { RECONSTRUCTED } from "../_shared/sources.ts";
import { filled, indexOfLargest, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "MXC",
  suites: ["paper"],
  description: "max k³·|x_k|",
  source: RECONSTRUCTED,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const cubes = vectorOf(n, (k) => k * k * k);
    const terms = new Float64Array(n);
    return {
      x0: vectorOf(n, (k) => 10 / k),
      minimizer: filled(n, 0),
      optimalValue: 0,
      ...objective(n, (x, g) => {
        for (let i = 0; i < n; i++) terms[i] = cubes[i] * x[i];
        const top = indexOfLargest(terms);
        if (g) g[top] = cubes[top] * sign(x[top]);
        return Math.abs(terms[top]);
      }),
      ...smoothing(n, smoothLargestSize(cubes)),
    };
  },
});
