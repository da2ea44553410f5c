import { defineProblem } from "poisk";
import { log, pow } from "poisk/solver";
import { alternating, chain } from "../_shared/chain.ts";
import { objective, sign } from "../_shared/objective.ts";
import type { Piece } from "../_shared/pieces.ts";
import { HAARALA } from "../_shared/sources.ts";
import { filled } from "../_shared/vectors.ts";

/** |u|^(v² + 1) */
function power(u: number, v: number): Piece {
  const size = Math.abs(u);
  const lower = pow(size, v * v);
  const f = lower * size;
  return { f, g: [(v * v + 1) * lower * sign(u), size === 0 ? 0 : 2 * v * f * log(size)] };
}

export default defineProblem({
  id: "Brown2",
  suites: ["large"],
  description: "Σ (|x_i|^(x_{i+1}² + 1) + |x_{i+1}|^(x_i² + 1))",
  source: HAARALA,
  convex: false,
  optimum: "proven",
  dimension: "any",
  minDimension: 2,
  create: (n) => ({
    x0: alternating(n, -1, 1),
    minimizer: filled(n, 0),
    optimalValue: 0,
    ...objective(
      n,
      chain((u, v) => {
        const [one, other] = [power(u, v), power(v, u)];
        return { f: one.f + other.f, g: [one.g[0] + other.g[1], one.g[1] + other.g[0]] };
      }),
    ),
  }),
});
