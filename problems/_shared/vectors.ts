/** The vector of entry(1), …, entry(n): formulas count from 1. */
export function vectorOf(n: number, entry: (i: number) => number): Float64Array {
  return new Float64Array(n).map((_, index) => entry(index + 1));
}

export function filled(n: number, entry: number): Float64Array {
  return new Float64Array(n).fill(entry);
}

/** The first index of the largest |v_i|, or of a NaN if there is one. */
export function indexOfLargest(v: Float64Array): number {
  let index = 0;
  let top = 0;
  for (let i = 0; i < v.length; i++) {
    const size = Math.abs(v[i]);
    if (size <= top) continue;
    if (Number.isNaN(size)) return i;
    index = i;
    top = size;
  }
  return index;
}

/** The start of MAXQ and MAXL: 1, 2, … up to the middle, then negative down to −n. */
export function signedRamp(n: number): Float64Array {
  return vectorOf(n, (i) => (i <= n / 2 ? i : -i));
}

/** The first index of the largest v_i. */
export function indexOfMaximum(v: Float64Array): number {
  let index = 0;
  for (let i = 1; i < v.length; i++) if (v[i] > v[index]) index = i;
  return index;
}
