import { plannedInstances } from "../../harness/rules/plan.ts";
import { type Sketch, syntheticContest, syntheticRun } from "../report/synthetic.ts";

/** Each solver's cost on P1, P2 and so on; null is a failure. */
export type CostTable = Record<string, (number | null)[]>;

interface Field {
  /** The group of each problem; one group by default. */
  groups?: string[];
  /** Stage two's costs, on one variant of each problem. */
  second?: CostTable;
  config?: Sketch["config"];
  needsOptimum?: string;
}

export function fieldOf(first: CostTable, { groups, second, config, needsOptimum }: Field = {}) {
  const contest = syntheticContest({
    solvers: Object.keys(first).map((name) => ({
      name,
      needs: name === needsOptimum ? ["optimalValue"] : [],
    })),
    sizes: Object.values(first)[0].map((_, p) => ({
      problem: `P${p + 1}`,
      n: 2,
      group: groups?.[p] ?? "all",
    })),
    config: { ...config, generator: { variants: second ? 1 : 0 } },
  });
  const runs = ([1, 2] as const).flatMap((stage) =>
    Object.entries((stage === 1 ? first : second) ?? {}).flatMap(([solver, costs]) =>
      plannedInstances(contest, stage).map(
        (instance, i) => syntheticRun(solver, instance, [[costs[i] ?? 7, costs[i] === null ? 1 : 0]]).record,
      ),
    ),
  );
  return { contest, runs };
}
