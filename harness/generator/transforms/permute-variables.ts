import type { Problem } from "../../contract/problem.ts";
import type { Random } from "../../util/random.ts";
import { randomOrder, randomSign } from "../draw.ts";
import { substitute } from "./substitute.ts";

/** f(P·x) for a random signed permutation P. */
export function permuteVariables(problem: Problem, random: Random): Problem {
  const { n } = problem;
  const order = randomOrder(random, n);
  const signs = new Float64Array(n).map(() => randomSign(random));
  const before = new Float64Array(n);
  return substitute(problem, {
    apply(x: Float64Array, y: Float64Array): void {
      for (let i = 0; i < n; i++) y[order[i]] = signs[i] * x[i];
    },
    transpose(g: Float64Array): void {
      before.set(g);
      for (let i = 0; i < n; i++) g[i] = signs[i] * before[order[i]];
    },
    invert: (y) => signs.map((sign, i) => sign * y[order[i]]),
  });
}
