import type { Checkpoint, RunPoints, RunRecord } from "../contract/record.ts";

export type Step = Pick<Checkpoint, "nf" | "ng" | "nc" | "fError">;

/** The best error that a run had queried, at each checkpoint and at its end. A faulty problem leaves no steps. */
export function progressOf({ stop, fault }: RunRecord, { checkpoints, best }: RunPoints): Step[] {
  const last = checkpoints.at(-1);
  if (last === undefined || fault !== undefined) return [];
  // Where `best` is given, the stop row describes a point that the solver only returned.
  const fError = best === undefined && stop.fError < last.fError ? stop.fError : last.fError;
  return [...checkpoints, { nf: stop.nf, ng: stop.ng, nc: stop.nc, fError }];
}
