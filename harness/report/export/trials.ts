import { runKey } from "../../contract/identity.ts";
import type { RunPoints, RunRecord } from "../../contract/record.ts";
import { POINTS_FILE } from "../../store/layout.ts";
import { PoiskError } from "../../util/errors.ts";
import { progressOf, type Step } from "../progress.ts";
import type { Results } from "../results.ts";

/** What COCO's logger writes for infinity. Here it also stands for "no point scores yet". */
const NO_VALUE = 3e21;

export interface TrialStep {
  evaluations: number;
  nc: number;
  error: number;
}

/** A run as COCO and IOHprofiler see one. */
export interface Trial {
  /** The variant's number + 1. */
  instance: number;
  optimalValue: number;
  /** From evaluation 1 to the run's last, each count once. */
  steps: TrialStep[];
  /** The point of the last step's error. */
  bestPoint: number[];
}

/** One solver's trials on one problem. */
export interface TrialSet<Form> {
  solver: string;
  problem: string;
  functionId: number;
  byDimension: Map<number, Form[]>;
}

/** Both formats have one counter, in which a value and a subgradient together are one evaluation. */
export function evaluationsOf({ nf, ng }: Pick<Step, "nf" | "ng">): number {
  return Math.max(nf, ng);
}

function trialOf(run: RunRecord, points: RunPoints): Trial {
  const progress = progressOf(run, points);
  const end = progress.at(-1) ?? { ...run.stop, fError: NO_VALUE };
  const steps = new Map([[1, { evaluations: 1, nc: 0, error: NO_VALUE }]]);
  for (const step of [...progress, end]) {
    const evaluations = Math.max(1, evaluationsOf(step));
    const error = step.fError < NO_VALUE ? Math.max(0, step.fError) : NO_VALUE;
    steps.set(evaluations, { evaluations, nc: step.nc ?? 0, error });
  }
  const checkpoint = points.checkpoints.at(-1);
  const bestPoint = checkpoint?.fError === end.fError ? checkpoint.x : points.final;
  return {
    instance: run.variant + 1,
    optimalValue: points.optimalValue,
    steps: [...steps.values()],
    bestPoint,
  };
}

/** Sorts the runs that made a call by solver, problem and size. `write` turns each into text as it is read. */
export function trialSets<Form>(results: Results, write: (trial: Trial) => Form): TrialSet<Form>[] {
  const runs = new Map(
    results.runs.filter(({ stop }) => evaluationsOf(stop) > 0).map((run) => [runKey(run), run]),
  );
  const written = new Map<string, Form>();
  for (const points of results.readPoints((key) => runs.has(key))) {
    const run = runs.get(points.run);
    if (run !== undefined) written.set(points.run, write(trialOf(run, points)));
  }

  const functionIds = new Map(results.contest.problems.map(({ id }, p) => [id, p + 1]));
  const sets = new Map<string, TrialSet<Form>>();
  for (const [key, { solver, problem, n }] of runs) {
    const form = written.get(key);
    if (form === undefined) throw new PoiskError("folder", `${POINTS_FILE} has no line for ${key}.`);
    const set = sets.get(`${solver}/${problem}`) ?? {
      solver,
      problem,
      functionId: functionIds.get(problem) ?? 0,
      byDimension: new Map(),
    };
    sets.set(`${solver}/${problem}`, set);
    if (!set.byDimension.has(n)) set.byDimension.set(n, []);
    set.byDimension.get(n).push(form);
  }
  return [...sets.values()];
}

export function provenance({ contest, partial }: Results): string {
  return `Poisk format ${contest.formatVersion}${partial ? ", partial contest" : ""}; evaluations are max(nf, ng)`;
}
