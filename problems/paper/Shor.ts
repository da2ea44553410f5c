import { defineProblem } from "poisk";
import { objective } from "../_shared/objective.ts";
import { smoothing, smoothMaximum } from "../_shared/smoothing.ts";
import { PAPER } from "../_shared/sources.ts";

const WEIGHTS = [1, 5, 10, 2, 4, 3, 1.7, 2.5, 6, 3.5];
const CENTRES = [
  [0, 0, 0, 0, 0],
  [2, 1, 1, 1, 3],
  [1, 2, 1, 1, 2],
  [1, 4, 1, 2, 2],
  [3, 2, 1, 0, 1],
  [0, 2, 1, 0, 1],
  [1, 1, 1, 1, 1],
  [1, 0, 1, 2, 1],
  [0, 0, 2, 1, 0],
  [1, 1, 2, 0, 0],
];

function piece(x: Float64Array, k: number): number {
  let squares = 0;
  for (let i = 0; i < 5; i++) squares += (x[i] - CENTRES[k][i]) * (x[i] - CENTRES[k][i]);
  return WEIGHTS[k] * squares;
}

export default defineProblem({
  id: "Shor",
  suites: ["paper"],
  description: "The largest of ten weighted squared distances",
  source: PAPER,
  convex: true,
  optimum: "proven",
  dimension: 5,
  create: () => ({
    x0: [0, 0, 0, 0, 1],
    minimizer: [
      1.124351010186616, 0.9794615993136555, 1.477707751964263, 0.9202334858848576, 1.124291588004843,
    ],
    optimalValue: 22.600162095770894,
    ...objective(5, (x, g) => {
      let f = -1;
      let top = 0;
      for (let k = 0; k < CENTRES.length; k++) {
        const value = piece(x, k);
        if (value > f) {
          f = value;
          top = k;
        }
      }
      if (g) for (let i = 0; i < 5; i++) g[i] = 2 * WEIGHTS[top] * (x[i] - CENTRES[top][i]);
      return f;
    }),
    ...smoothing(5, (x, mu, g) => {
      const shares = Float64Array.from(WEIGHTS, (_, k) => piece(x, k));
      const f = smoothMaximum(shares, mu);
      for (const [k, centre] of CENTRES.entries()) {
        for (let i = 0; i < 5; i++) g[i] += 2 * shares[k] * WEIGHTS[k] * (x[i] - centre[i]);
      }
      return f;
    }),
  }),
});
