import type { Rules } from "../contract/config.ts";
import type { PlannedSize, ProblemEntry } from "../contract/contest.ts";
import type { ConstraintKind } from "../contract/problem.ts";
import { compareText } from "../util/text.ts";
import { sizesOf } from "./sizes.ts";

export type PlannedProblem = Pick<ProblemEntry, "id" | "suite" | "dimension" | "minDimension">;

/** A group's name, and a text that sorts it among the groups of its suite. */
function groupOf({ suite, dimension }: PlannedProblem, n: number, kinds: ConstraintKind[]): [string, string] {
  const prefix = suite === "paper" ? "" : `${suite}: `;
  if (kinds.length > 0) return [prefix + kinds.join("+"), `4 ${kinds.length} ${kinds.join()}`];
  if (typeof dimension !== "number") return [`${prefix}n = ${n}`, `3 ${String(n).padStart(6, "0")}`];
  return n === 2 ? [`${prefix}fixed n = 2`, "1"] : [`${prefix}other fixed n`, "2"];
}

/** Which problem runs at which size, in which stage and group. The audit derives the same plan again. */
export function makePlan(
  problems: PlannedProblem[],
  rules: Rules,
  kindsOf: (problem: string, n: number) => ConstraintKind[],
): PlannedSize[] {
  const suites = [...new Set(problems.map(({ suite }) => suite))];
  const stages: [1 | 2, number[]][] = [[1, rules.dimensions]];
  if (rules.generator.variants > 0) stages.push([2, rules.generator.dimensions ?? rules.dimensions]);
  return stages.flatMap(([stage, dimensions]) =>
    problems
      .flatMap((problem) =>
        sizesOf(problem, dimensions).map((n) => {
          const constraints = kindsOf(problem.id, n);
          const [group, order] = groupOf(problem, n, constraints);
          return {
            suite: suites.indexOf(problem.suite),
            order,
            size: { stage, problem: problem.id, n, group, constraints },
          };
        }),
      )
      .sort((a, b) => a.suite - b.suite || compareText(a.order, b.order))
      .map(({ size }) => size),
  );
}
