// The inside of a ProblemThread. Every step into a problem's own code is shown to the main thread.
import { parentPort, workerData } from "node:worker_threads";
import type { CreatedData, LoadedDefinition, PartialProblemData } from "../../contract/problem.ts";
import { fileAdvice, ProblemFault, ProblemStopped } from "../../generator/failure.ts";
import { createData } from "../../generator/instance.ts";
import { messageOf } from "../../util/errors.ts";
import { Activity, PHASE } from "./activity.ts";
import { ProblemLoader } from "./loader.ts";
import type { ProblemSource } from "./sources.ts";

export type Jobs = Record<string, (input: never) => unknown>;
export type JobRequest = { job: string; input: unknown };
export type JobAnswer = { result: unknown } | { message: string; isStopped: boolean };
export type ThreadData = { activity: SharedArrayBuffer; seconds: number };

const data: ThreadData = workerData;
export const budgetSeconds = data.seconds;
const activity = new Activity(data.activity);
const loader = new ProblemLoader();

function watched<T>(phase: typeof PHASE.loading | typeof PHASE.call, run: () => T, x?: Float64Array): T {
  activity.enter(phase, x);
  try {
    return run();
  } finally {
    activity.enter(PHASE.harness);
  }
}

/** The data has not been checked yet, so whatever is not a function stays as it is. */
function watchedData(given: PartialProblemData): PartialProblemData {
  if (typeof given !== "object" || given === null || given instanceof Promise) return given;
  const watch = (run: unknown): unknown =>
    typeof run === "function"
      ? (x: Float64Array, ...rest: unknown[]) => watched(PHASE.call, () => run.call(given, x, ...rest), x)
      : run;
  const { evaluate, value, smoothed, constraints } = given;
  return Object.setPrototypeOf(
    {
      ...given,
      evaluate: watch(evaluate),
      value: watch(value),
      smoothed: watch(smoothed),
      constraints: Array.isArray(constraints) ? constraints.map(watch) : constraints,
    },
    Object.getPrototypeOf(given),
  );
}

/** Runs a step that loads a problem's file. A failure is worded with the file's `name`. */
export async function loading<T>(name: string, isInThread: boolean, load: () => T | Promise<T>): Promise<T> {
  // A problem in a process keeps its own time limits.
  if (isInThread) activity.enter(PHASE.loading);
  try {
    return await load();
  } catch (cause) {
    if (cause instanceof ProblemFault) throw cause;
    throw new Error(`${name} ${fileAdvice(cause) ?? `does not load: ${messageOf(cause)}`}`, { cause });
  } finally {
    activity.enter(PHASE.harness);
  }
}

export async function loadWatched(id: string, source: ProblemSource): Promise<LoadedDefinition> {
  const isInThread = source.kind === "trusted";
  const definition = await loading(id, isInThread, () => loader.load(source, budgetSeconds));
  if (!isInThread) return definition;
  const createFromSeed = (n: number, seed: string): CreatedData => {
    const created = watched(PHASE.loading, () => createData(definition, n, seed));
    return { ...created, data: watchedData(created.data) };
  };
  return Object.assign(Object.create(definition), { createFromSeed });
}

/** Answers the main thread's requests. */
export function serveJobs(jobs: Jobs): void {
  activity.claim();
  const all: Jobs = { ...jobs, endProcesses: () => loader.close() };
  parentPort?.on("message", async ({ job, input }: JobRequest) => {
    activity.enter(PHASE.harness);
    let answer: JobAnswer;
    try {
      answer = { result: await all[job](input as never) };
    } catch (error) {
      answer = { message: messageOf(error), isStopped: error instanceof ProblemStopped };
    }
    parentPort?.postMessage(answer);
  });
}
