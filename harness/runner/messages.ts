import type { Rules } from "../contract/config.ts";
import type { ErrorCode } from "../contract/errors.ts";
import type { RunId } from "../contract/identity.ts";
import type { Manifest } from "../contract/manifest.ts";
import type { Outcome } from "../referee/close.ts";
import type { Ending } from "../referee/ending.ts";
import type { Confinement, Program } from "./isolation/confinement.ts";

/** Where a solver runs: in the referee's thread, or in a process of its own. */
export type Seat =
  { kind: "thread"; module: string } | { kind: "process"; program: Program; confinement: Confinement };

/** A problem's code: trusted, or a stranger's, which stays behind walls as a solver does. */
export type ProblemSource =
  | { kind: "trusted"; module: string }
  | { kind: "confined"; id: string; program: Program; confinement: Confinement };

/** All that a lane needs for one run. */
export interface Assignment {
  id: RunId;
  rules: Rules;
  seed: string;
  manifest: Manifest;
  options: Record<string, unknown>;
  seat: Seat;
  problem: ProblemSource;
  tracePath?: string;
}

/** What is left of a run whose thread had to be stopped. */
export interface Remains {
  ledger: SharedArrayBuffer;
  ending: Ending;
}

export type ToLane =
  { type: "run"; assignment: Assignment } | { type: "close"; assignment: Assignment; remains: Remains };

export type FromLane =
  /** A solver is being loaded into the lane's own thread; from here the host keeps the time. */
  | { type: "loading"; ledger: SharedArrayBuffer }
  | { type: "process"; pid: number; isAlive: boolean }
  | { type: "outcome"; outcome: Outcome; condition?: number }
  | { type: "failure"; code: ErrorCode; message: string };
