import { CALL, type CallKind } from "../contract/protocol.ts";
import type { Evaluation } from "../contract/solver.ts";
import type { Referee } from "./referee.ts";

function evaluations(referee: Referee, kind: CallKind, request: Float64Array): Evaluation[] {
  if (kind === CALL.evaluate) return [referee.evaluate(request)];
  if (kind === CALL.constraints) return referee.constraints(request);
  return [referee.smoothed(request.subarray(0, -1), request[request.length - 1])];
}

/** Puts a call by its number, and lays the answer flat in `into`, as the pipe and the trace carry it. */
export function answer(referee: Referee, kind: CallKind, x: Float64Array, into: Float64Array): void {
  if (kind === CALL.value) into[0] = referee.value(x);
  else if (kind === CALL.subgradient) into.set(referee.subgradient(x));
  else if (kind === CALL.constraintValues) into.set(referee.constraintValues(x));
  else {
    let at = 0;
    for (const { f, g } of evaluations(referee, kind, x)) {
      into[at] = f;
      into.set(g, at + 1);
      at += 1 + g.length;
    }
  }
}
