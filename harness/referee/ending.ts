import { LIMITS } from "../contract/limits.ts";
import type { RunRecord, Status } from "../contract/record.ts";
import { messageOf } from "../util/errors.ts";

/** Why a run ended. */
export interface EndReason {
  status: Status;
  message?: string;
  /** The problem's doing, not the solver's. */
  fault?: string;
  /** The solver's stack trace, for its log. */
  stack?: string;
  /** The point that the solver returned. */
  point?: Float64Array;
}

export interface Ending extends EndReason {
  seconds: number;
  /** How many calls were answered, where that is known. */
  calls?: number;
  /** Of the solver's processes. */
  usage?: Pick<RunRecord, "cpuSeconds" | "memoryMiB">;
}

/** Thrown at a solver whose run has ended. The record is closed by then, so catching it gains nothing. */
export class RunOver extends Error {}

export function loadSeconds(budgetSeconds: number): number {
  return Math.max(LIMITS.loadSeconds, budgetSeconds);
}

export function outOfTime(seconds: number): EndReason {
  return { status: "time-limit", message: `ran out of its ${seconds} s` };
}

export function slowToLoad(budgetSeconds: number): EndReason {
  return { status: "time-limit", message: `did not load within ${loadSeconds(budgetSeconds)} s` };
}

export function outOfMemory(memoryMiB: number): EndReason {
  return { status: "memory-limit", message: `needed more than its ${memoryMiB} MiB` };
}

/** `what` follows the problem's name, as in "ran out of memory". */
export function problemFault(what: string): EndReason {
  const fault = `the problem ${what}`;
  return { status: "crashed", message: fault, fault };
}

export function problemFailed(error: unknown): EndReason {
  return problemFault(`failed: ${messageOf(error)}`);
}

/** From a report of a solver's failure: one line that says what happened, then its stack trace. */
export function crashed(report: string): EndReason {
  const [message] = report.split("\n", 1);
  return { status: "crashed", message, stack: report.slice(message.length + 1, LIMITS.logBytes) };
}
