import type { Rules } from "../contract/config.ts";
import type { RunId } from "../contract/identity.ts";
import type { Manifest } from "../contract/manifest.ts";
import type { Program } from "../languages/language.ts";
import type { Outcome } from "../referee/close.ts";
import type { Ending } from "../referee/ending.ts";
import type { ErrorCode } from "../util/errors.ts";
import type { IsolationSettings } from "./isolation/settings.ts";
import type { ProblemSource } from "./problems/sources.ts";

/** Where a solver runs: in the referee's thread, or in a process of its own. */
export type SolverLocation =
  | { kind: "thread"; module: string }
  | { kind: "process"; program: Program; isolationSettings: IsolationSettings };

/** All that a worker needs for one run. */
export interface Assignment {
  id: RunId;
  rules: Rules;
  seed: string;
  /** The name from which the solver's random streams derive. */
  stream: string;
  manifest: Manifest;
  options: Record<string, unknown>;
  location: SolverLocation;
  problem: ProblemSource;
  tracePath?: string;
}

/** What is left of a run whose thread had to be stopped. */
export interface InterruptedRun {
  runState: SharedArrayBuffer;
  ending: Ending;
}

export type ToWorker =
  | { type: "run"; assignment: Assignment }
  | { type: "close"; assignment: Assignment; interrupted: InterruptedRun };

export type FromWorker =
  /** A solver is being loaded into the worker's own thread; from here the main thread keeps the time. */
  | { type: "loading"; runState: SharedArrayBuffer }
  | { type: "process"; pid: number; isAlive: boolean }
  | { type: "outcome"; outcome: Outcome; condition?: number }
  | { type: "failure"; code: ErrorCode; message: string };
