import { defineProblem } from "poisk";
import { multiply, sumOfSizes } from "../_shared/matrices.ts";
import { objective } from "../_shared/objective.ts";
import { smoothing, smoothSize } from "../_shared/smoothing.ts";
import { RECONSTRUCTED } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

const POINTS = 101;

export default defineProblem({
  id: "PLN",
  suites: ["paper"],
  description: "Σ_j |Σ_i (x_i − 1/n)·t_j^(i−1)| over t_j = 0, 0.01, …, 1",
  source: `${RECONSTRUCTED}; the grid is our own`,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => {
    const powers = { entries: new Float64Array(POINTS * n), stride: n };
    const transposed = { entries: new Float64Array(n * POINTS), stride: POINTS };
    for (let j = 0; j < POINTS; j++) {
      for (let i = 0, power = 1; i < n; i++, power *= j / (POINTS - 1)) {
        powers.entries[j * n + i] = power;
        transposed.entries[i * POINTS + j] = power;
      }
    }
    const offset = new Float64Array(n);
    const residuals = new Float64Array(POINTS);
    const findResiduals = (x: Float64Array): void => {
      for (let i = 0; i < n; i++) offset[i] = x[i] - 1 / n;
      multiply(powers, offset, residuals);
    };
    return {
      x0: filled(n, 0),
      minimizer: filled(n, 1 / n),
      optimalValue: 0,
      ...objective(n, (x, g) => {
        findResiduals(x);
        return sumOfSizes(residuals, transposed, g);
      }),
      ...smoothing(n, (x, mu, g) => {
        findResiduals(x);
        let sum = 0;
        for (let j = 0; j < POINTS; j++) {
          const size = smoothSize(residuals[j], mu);
          sum += size;
          residuals[j] /= size;
        }
        multiply(transposed, residuals, g);
        return sum;
      }),
    };
  },
});
