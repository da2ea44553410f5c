import { defineProblem } from "poisk";
import type { Formula } from "../_shared/objective.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";

const SINKS_PER_SOURCE = 3;

/** A sink, with the reduced cost from each source and the flows of the best plan, whose reduced cost is 0. */
interface Sink {
  costs: Float64Array;
  flows: { source: number; amount: number }[];
}

/** Each of the first n − 1 sinks joins a new source to an earlier one, so the flows form a spanning tree. */
function drawSink(draws: Draws, index: number): Sink {
  const { n } = draws;
  const sources = index < n - 1 ? [index + 1, draws.integer(0, index)] : [draws.integer(0, n - 1)];
  const costs = vectorOf(n, () => draws.logUniform(0.1, 10));
  for (const source of sources) costs[source] = 0;
  return { costs, flows: sources.map((source) => ({ source, amount: draws.integer(1, 20) })) };
}

/**
 * h = Σ_j Σ_i y_ij·(max_k (d_k − r_kj) − d_i), with the flows y and the reduced costs r. Where y_ij > 0,
 * r_ij = 0, so no term is negative, even after rounding. All are 0 only where all the d_i are equal.
 */
function transportDual(draws: Draws): Formula {
  const sinks = Array.from({ length: SINKS_PER_SOURCE * draws.n }, (_, j) => drawSink(draws, j));
  return (d, g) => {
    let sum = 0;
    for (const { costs, flows } of sinks) {
      let best = 0;
      let price = -Infinity;
      for (let i = 0; i < costs.length; i++) {
        if (d[i] - costs[i] > price) {
          price = d[i] - costs[i];
          best = i;
        }
      }
      for (const { source, amount } of flows) {
        sum += amount * (price - d[source]);
        if (g) {
          g[best] += amount;
          g[source] -= amount;
        }
      }
    }
    return sum;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "TransportDual",
  description: "The dual of a random transportation problem with n sources and 3n sinks",
  convex: true,
  create: (n, random) => ({ ...drawProblem(n, random, transportDual), flatDirections: [filled(n, 1)] }),
});
