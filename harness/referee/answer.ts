import { CALL, type CallKind } from "../contract/protocol.ts";
import type { Referee } from "./referee.ts";

/** Puts a call by its number, and lays the answer flat in `into`, as the pipe and the trace carry it. */
export function answer(referee: Referee, kind: CallKind, x: Float64Array, into: Float64Array): void {
  if (kind === CALL.value) into[0] = referee.value(x);
  else if (kind === CALL.subgradient) into.set(referee.subgradient(x));
  else if (kind === CALL.constraintValues) into.set(referee.constraintValues(x));
  else {
    let at = 0;
    for (const { f, g } of kind === CALL.evaluate ? [referee.evaluate(x)] : referee.constraints(x)) {
      into[at] = f;
      into.set(g, at + 1);
      at += 1 + g.length;
    }
  }
}
