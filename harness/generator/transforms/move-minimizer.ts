import type { Problem } from "../../contract/problem.ts";
import { substitute } from "./substitute.ts";

/** f((x − to) + x*). In this order of operations, `to` gives x* to the last bit. */
export function moveMinimizer(problem: Problem, to: Float64Array): Problem {
  const from = problem.minimizer;
  return substitute(problem, {
    apply(x: Float64Array, y: Float64Array): void {
      for (let i = 0; i < y.length; i++) y[i] = x[i] - to[i] + from[i];
    },
    transpose(): void {},
    invert: (y) => y.map((yi, i) => yi - from[i] + to[i]),
    invertDirection: (v) => v,
  });
}
