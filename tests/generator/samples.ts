import type { ProblemData, ProblemDefinition } from "../../harness/contract/problem.ts";

/** Σ |x_i − 1|, with any of its data replaced. */
export function corner(
  changes: Partial<ProblemData> | object = {},
  dimension: number | "any" = "any",
): ProblemDefinition {
  return {
    id: "Corner",
    dimension,
    convex: true,
    create: (n) => ({
      x0: Array.from({ length: n }, (_, i) => 3 + i),
      minimizer: Array(n).fill(1),
      optimalValue: 0,
      evaluate: (x) => ({
        f: x.reduce((sum, xi) => sum + Math.abs(xi - 1), 0),
        g: x.map((xi) => Math.sign(xi - 1)),
      }),
      ...changes,
    }),
  };
}
