/** Papers print seven digits, so a file may give its optimum no closer than this share of its size. */
const SEVEN_DIGITS = 5e-7;
/** A number below this may be printed with seven decimals instead. */
const SMALL = 0.1;

export function roundingOf(value: number): number {
  return SEVEN_DIGITS * Math.max(Math.abs(value), SMALL);
}

/** The most that rounding x to seven digits can have added to a convex function with these slopes at x. */
export function roundingAlong(slopes: Float64Array, x: Float64Array): number {
  return slopes.reduce((sum, slope, i) => sum + (Math.abs(slope) * roundingOf(x[i]) || 0), 0);
}
