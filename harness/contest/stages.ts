import { join } from "node:path";
import type { ContestFile } from "../contract/contest.ts";
import { runIdOf, runKey } from "../contract/identity.ts";
import type { RunRecord } from "../contract/record.ts";
import { plannedInstances, qualifiedSolvers } from "../rules/plan.ts";
import { type Runner, type RunOrder, runAll } from "../runner/runner.ts";
import { Journal } from "../store/journal.ts";
import { traceFile } from "../store/layout.ts";
import type { CheckedOptions } from "./options.ts";

type Landed = Pick<RunRecord, "solver" | "stage" | "target" | "hash">;

/** Runs whatever of the two stages is not among `finished`, and gives all the runs' hashes. */
export async function runStages(
  directory: string,
  contest: ContestFile,
  finished: RunRecord[],
  runner: Runner,
  { onEvent, signal }: CheckedOptions,
): Promise<Pick<RunRecord, "hash">[]> {
  const done = new Set(finished.map(runKey));
  const landed: Landed[] = [...finished];
  const journal = new Journal(directory, contest.formatVersion);
  try {
    for (const stage of [1, 2] as const) {
      const solvers = stage === 1 ? contest.config.solvers : qualifiedSolvers(contest, landed);
      const instances = plannedInstances(contest, stage);
      const total = solvers.length * instances.length;
      if (total === 0) continue;
      onEvent?.({ type: "stage", stage, total, done: finished.filter((run) => run.stage === stage).length });
      const ordersOf = function* (solver: string): Generator<RunOrder> {
        for (const instance of instances) {
          const id = runIdOf({ ...instance, solver });
          const tracePath = contest.config.trace === "full" ? join(directory, traceFile(id)) : undefined;
          if (!done.has(runKey(id))) yield { id, group: instance.group, tracePath };
        }
      };
      await runAll(
        runner,
        solvers.map(ordersOf),
        (result) => {
          const record = journal.append(result);
          landed.push({ solver: record.solver, stage, target: record.target, hash: record.hash });
          onEvent?.({ type: "run", record });
        },
        signal,
      );
    }
  } finally {
    await journal.close();
  }
  return landed;
}
