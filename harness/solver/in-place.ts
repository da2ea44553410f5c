/** sum ← sum + t·a, in place: for inner loops, where `addScaled` would spend its time allocating. */
export function addMultiple(sum: Float64Array, t: number, a: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += t * a[i];
}
