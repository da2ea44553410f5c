import type { ProblemData, ProblemDefinition } from "poisk";
import { addScaled } from "poisk/solver";
import { type Formula, objective } from "../../_shared/objective.ts";
import { OWN } from "../../_shared/sources.ts";
import { vectorOf } from "../../_shared/vectors.ts";
import { Draws } from "./draws.ts";

/** What the files of all families say about themselves. */
export const FAMILY = {
  suites: ["families"],
  source: OWN,
  optimum: "proven",
  dimension: "any",
  minDimension: 3,
} satisfies Partial<ProblemDefinition>;

/** A draw holds up to 16·n² numbers, which is 512 MB at this n. */
const LARGEST_DIMENSION = 2000;

/** Up to this distance no sum, square or cube of a family gives NaN. Beyond it, f is Infinity. */
const FARTHEST = 1e100;

/** Draws a function h with h(0) = 0 = min h. */
export type Family = (draws: Draws) => Formula;

/** The problem f(x) = h(x − x*), with h, the start and x* all drawn. */
export function drawProblem(n: number, random: () => number, family: Family): ProblemData {
  if (n > LARGEST_DIMENSION) {
    throw new Error(`a family holds dense matrices, so choose a dimension of at most ${LARGEST_DIMENSION}`);
  }
  const draws = new Draws(n, random);
  const h = family(draws);
  // x* follows from the start, so the start says nothing about the way to x*.
  const x0 = vectorOf(n, () => draws.uniform(-5, 5));
  const minimizer = addScaled(x0, 1, draws.vector(draws.logUniform(2, 20)));
  const d = new Float64Array(n);
  return {
    x0,
    minimizer,
    optimalValue: 0,
    ...objective(n, (x, g) => {
      for (let i = 0; i < n; i++) {
        d[i] = x[i] - minimizer[i];
        if (!(Math.abs(d[i]) <= FARTHEST)) return Infinity;
      }
      return h(d, g);
    }),
  };
}
