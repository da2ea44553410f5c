/** What a runtime costs with a solver that does nothing but call. */
export interface IdleCosts {
  /** Its peak, where that can be measured. */
  memoryMiB?: number;
  /** Its method time after some numbers of calls, in rising order. Early calls cost the most. */
  callCosts: { calls: number; seconds: number }[];
}

/** The method time of an idle solver after so many calls: on the line through the two nearest measurements. */
export function secondsOfCalls({ callCosts }: IdleCosts, calls: number): number {
  const points = [{ calls: 0, seconds: 0 }, ...callCosts];
  if (points.length < 2) return 0;
  const next = points.findIndex((point) => point.calls > calls);
  const [from, to] = next === -1 ? points.slice(-2) : points.slice(next - 1);
  return from.seconds + ((to.seconds - from.seconds) * (calls - from.calls)) / (to.calls - from.calls);
}
