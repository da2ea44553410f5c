import { defineProblem } from "poisk";
import { alternating, chain } from "../_shared/chain.ts";
import { objective } from "../_shared/objective.ts";
import { mifflin2 } from "../_shared/planar.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

// The minimizer is computed from its shape. x_n = 0, and every pair of neighbours lies on the unit circle but
// (x₂, x₃) and (x_{n−1}, x_n), so x₃ … x_{n−1} alternate between two values a and b. The tests prove it by duality.

/** The least of −p·a − q·b + w·a² on the circle a² + b² = 1, by bisection on its slope. */
function onCircle(p: number, q: number, w: number): { a: number; b: number; least: number } {
  let a = 0;
  for (let step = 0.5; step > Number.EPSILON / 4; step /= 2) {
    const trial = a + step;
    if (2 * w * trial - p + (q * trial) / Math.sqrt(1 - trial * trial) < 0) a = trial;
  }
  const b = Math.sqrt(1 - a * a);
  return { a, b, least: w * a * a - p * a - q * b };
}

export default defineProblem({
  id: "ChainedMifflin2",
  suites: ["large"],
  description: "MIFL2 summed over neighbouring coordinates",
  source: `${HAARALA}; the minimizer is our own`,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: 5,
  create: (n) => {
    const head = onCircle(1, 1, 0.25);
    // Between x₃ and x_{n−1}, a occurs once more than b where n is even; where it is odd they are equal.
    const body = n % 2 === 0 ? onCircle(n / 2 - 1, n / 2 - 2, 0.5) : onCircle((n - 3) / 2, (n - 3) / 2, 0);
    const minimizer = alternating(n, body.a, body.b);
    minimizer.set([head.b, head.a]);
    minimizer[n - 1] = 0;
    // The two slack links give ¼·(x₂² + x₃² − 1) and ¼·(x_{n−1}² − 1).
    const optimalValue = head.least + body.least - (n % 2 === 0 ? 0.5 : 0.25);
    return { x0: filled(n, -1), minimizer, optimalValue, ...objective(n, chain(mifflin2)) };
  },
});
