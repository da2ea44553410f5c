import { CALL, type CallKind } from "../contract/protocol.ts";
import { NC, NF, NG } from "./run-state.ts";

// By kind of call: none, value, subgradient, evaluate, constraintValues, constraints, four that
// are no calls, smoothed.
export const NF_COST = [0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1];
export const NG_COST = [0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 1];
export const NC_COST = [0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0];

export function countsAfter(state: Float64Array, kind: CallKind): { nf: number; ng: number; nc: number } {
  return { nf: state[NF] + NF_COST[kind], ng: state[NG] + NG_COST[kind], nc: state[NC] + NC_COST[kind] };
}

export function asksSubgradient(kind: CallKind): boolean {
  return kind !== CALL.value && kind !== CALL.constraintValues;
}
