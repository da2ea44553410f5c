import type { Evaluation, Oracle } from "poisk/solver";

/** Reflects y in the ends of [lower, upper] until it lies there. The slope is dx/dy. */
export function fold(y: number, lower: number, upper: number): { x: number; slope: number } {
  if (lower === upper) return { x: lower, slope: 0 };
  if (y >= lower && y <= upper) return { x: y, slope: 1 };
  const width = upper - lower;
  const [near, far, inwards] = y < lower ? [lower, upper, 1] : [upper, lower, -1];
  const beyond = Math.abs(y - near) % (2 * width);
  const returning = beyond > width;
  const x = returning ? far - inwards * (beyond - width) : near + inwards * beyond;
  return { x: Math.min(Math.max(x, lower), upper), slope: returning ? 1 : -1 };
}

/** The problem in variables y that are free of bounds. */
export interface Unbounded {
  point(y: Float64Array): Float64Array;
  evaluate(y: Float64Array): Evaluation;
}

export function withoutBounds(oracle: Oracle): Unbounded {
  if (!oracle.bounds) return { point: (y) => y, evaluate: (y) => oracle.evaluate(y) };
  const { lower, upper } = oracle.bounds;
  const crossed = lower.findIndex((low, i) => low > upper[i]);
  if (crossed >= 0) {
    throw new Error(`The constraints are inconsistent: the bounds on x[${crossed}] leave no room`);
  }
  const point = (y: Float64Array): Float64Array => y.map((entry, i) => fold(entry, lower[i], upper[i]).x);
  return {
    point,
    evaluate(y: Float64Array): Evaluation {
      const { f, g } = oracle.evaluate(point(y));
      return { f, g: g.map((entry, i) => entry * fold(y[i], lower[i], upper[i]).slope) };
    },
  };
}
