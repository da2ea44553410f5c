import { defineProblem } from "poisk";
import { cos, exp, sin } from "poisk/solver";
import { objective, sign } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";
import { vectorOf } from "../_shared/vectors.ts";

const TIMES = vectorOf(51, (k) => (k - 1) / 10);
const SAMPLES = TIMES.map(
  (t) =>
    0.5 * exp(-t) -
    exp(-2 * t) +
    0.5 * exp(-3 * t) +
    1.5 * exp(-1.5 * t) * sin(7 * t) +
    exp(-2.5 * t) * sin(5 * t),
);

export default defineProblem({
  id: "ElAttar",
  suites: ["classic"],
  description: "An ℓ₁ fit of a damped wave and a decay to 51 samples",
  source: LUKSAN_VLCEK,
  convex: false,
  optimum: "best-known",
  dimension: 6,
  create: (n) => ({
    x0: [2, 2, 7, 0, -2, 1],
    // Computed by Newton's method: the fit passes through the samples at t = 0, 0.1, 0.3, 0.6, 0.9 and 4.8.
    minimizer: [
      2.240744496027604, 1.8576883749357285, 6.770049175627613, -1.6448984351305607, 0.16589197189005006,
      0.742284523424985,
    ],
    optimalValue: 0.5598130653607183,
    ...objective(n, (x, g) => {
      let f = 0;
      for (let k = 0; k < TIMES.length; k++) {
        const t = TIMES[k];
        const damping = exp(-x[1] * t);
        const phase = x[2] * t + x[3];
        const wave = damping * cos(phase);
        const decay = exp(-x[5] * t);
        const residual = x[0] * wave + x[4] * decay - SAMPLES[k];
        f += Math.abs(residual);
        if (!g) continue;
        const side = sign(residual);
        const byPhase = -side * x[0] * damping * sin(phase);
        g[0] += side * wave;
        g[1] -= side * t * x[0] * wave;
        g[2] += t * byPhase;
        g[3] += byPhase;
        g[4] += side * decay;
        g[5] -= side * t * x[4] * decay;
      }
      return f;
    }),
  }),
});
