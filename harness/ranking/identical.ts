import type { RunRecord } from "../contract/record.ts";
import type { Stage } from "./stage.ts";

/** Two entrants whose runs have the same digest on more than half of the instances on which both made calls. */
export interface IdenticalCalls {
  /** The first such entrant in the given order, so that k copies give k − 1 pairs. */
  original: string;
  copy: string;
  identical: number;
  compared: number;
}

/** For each solver, a number for each instance's digest; 0 where it made no call. */
function digestNumbers(stages: Stage[], order: string[]): Int32Array[] {
  const numbers = new Map<string, number>();
  const numberOf = (run: RunRecord | undefined): number => {
    if (run === undefined || run.stop.nf + run.stop.ng === 0) return 0;
    if (!numbers.has(run.digest)) numbers.set(run.digest, numbers.size + 1);
    return numbers.get(run.digest) ?? 0;
  };
  return order.map((solver) =>
    Int32Array.from(
      stages.flatMap(({ solvers, runs, instances }) => {
        const own = runs[solvers.indexOf(solver)];
        return instances.map((_, i) => numberOf(own?.[i]));
      }),
    ),
  );
}

export function findIdenticalCalls(stages: Stage[], order: string[]): IdenticalCalls[] {
  const digests = digestNumbers(stages, order);
  return digests.flatMap((own, s) => {
    for (let earlier = 0; earlier < s; earlier++) {
      const other = digests[earlier];
      let [identical, compared] = [0, 0];
      for (let i = 0; i < own.length; i++) {
        if (own[i] === 0 || other[i] === 0) continue;
        compared++;
        if (own[i] === other[i]) identical++;
      }
      if (2 * identical > compared)
        return [{ original: order[earlier], copy: order[s], identical, compared }];
    }
    return [];
  });
}
