import type { ContestFile, PlannedSize } from "../contract/contest.ts";
import type { InstanceId } from "../contract/identity.ts";
import type { RunRecord } from "../contract/record.ts";

export type PlannedInstance = PlannedSize & InstanceId;
type Plan = Pick<ContestFile, "plan" | "config" | "solvers">;

export function plannedInstances({ plan, config }: Plan, stage: 1 | 2): PlannedInstance[] {
  const variants = stage === 1 ? [0] : Array.from({ length: config.generator.variants }, (_, i) => i + 1);
  return plan
    .filter((size) => size.stage === stage)
    .flatMap((size) => variants.map((variant) => ({ ...size, variant })));
}

/** The number of runs if every solver qualifies. */
export function mostRuns({ plan, config, solvers }: Plan): number {
  return (
    solvers.length * plan.reduce((sum, { stage }) => sum + (stage === 1 ? 1 : config.generator.variants), 0)
  );
}

/** The solvers whose stage-one reliability admits them to stage two. */
export function qualifiedSolvers(
  contest: Plan,
  runs: Iterable<Pick<RunRecord, "solver" | "stage" | "target">>,
): string[] {
  const total = plannedInstances(contest, 1).length;
  const solved = new Map<string, number>();
  for (const { solver, stage, target } of runs) {
    if (stage === 1 && target !== null) solved.set(solver, (solved.get(solver) ?? 0) + 1);
  }
  return contest.solvers
    .map(({ name }) => name)
    .filter((name) => (solved.get(name) ?? 0) / total >= contest.config.qualify);
}
