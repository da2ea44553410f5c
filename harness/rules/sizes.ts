import type { ProblemEntry } from "../contract/problem-entry.ts";

type Sized = Pick<ProblemEntry, "dimension" | "minDimension">;

export function offersSize({ dimension, minDimension = 1 }: Sized, n: number): boolean {
  return dimension === "any" ? n >= minDimension : [dimension].flat().includes(n);
}

/** The sizes at which a problem takes part: its own if it has just one, else those wanted that it offers. */
export function sizesOf(problem: Sized, wanted: number[]): number[] {
  if (typeof problem.dimension === "number") return [problem.dimension];
  return [...new Set(wanted)].filter((n) => offersSize(problem, n)).sort((a, b) => a - b);
}

export function describeSizes({ dimension, minDimension = 1 }: Sized): string {
  return dimension === "any" ? `n ≥ ${minDimension}` : `n = ${[dimension].flat().join(", ")}`;
}
