import type { Problem } from "../../contract/problem.ts";
import { pow } from "../../solver/math.ts";
import type { Random } from "../../util/random.ts";
import { randomOrder } from "../draw.ts";
import { substitute } from "./substitute.ts";

/** f(Σ·x), where the diagonal Σ holds a geometric series from 1/√condition to √condition in random order. */
export function stretchVariables(problem: Problem, condition: number, random: Random): Problem {
  const { n } = problem;
  if (n === 1) return { ...problem, condition: 1 };
  const factors = Float64Array.from(randomOrder(random, n), (k) => pow(condition, k / (n - 1) - 0.5));
  const stretched = substitute(problem, {
    apply(x: Float64Array, y: Float64Array): void {
      for (let i = 0; i < n; i++) y[i] = factors[i] * x[i];
    },
    transpose(g: Float64Array): void {
      for (let i = 0; i < n; i++) g[i] *= factors[i];
    },
    invert: (y) => y.map((yi, i) => yi / factors[i]),
  });
  return { ...stretched, condition };
}
