import { dot, norm, type Oracle } from "poisk/solver";

/** By how much x misses an inequality, the gradient of that amount, and the distance to its zero. */
export interface Residual {
  amount: number;
  g: Float64Array;
  distance: number;
}

export function residual(amount: number, g: Float64Array): Residual {
  return { amount, g, distance: amount / norm(g) };
}

/** The linear inequalities that x violates by more than `slack`, and all such bounds as one. */
export function violations(oracle: Oracle, x: Float64Array, slack: number): Residual[] {
  const found: Residual[] = [];
  for (const { a, b } of oracle.inequalities) {
    const amount = dot(a, x) - b;
    if (amount > slack) found.push(residual(amount, a));
  }
  if (oracle.bounds) {
    const { lower, upper } = oracle.bounds;
    const outside = x.map((entry, i) =>
      entry < lower[i] ? entry - lower[i] : Math.max(entry - upper[i], 0),
    );
    const distance = norm(outside);
    if (distance > slack) found.push({ amount: distance, g: outside, distance });
  }
  return found;
}

export function farthest(residuals: Residual[]): Residual {
  return residuals.reduce((far, other) => (other.distance > far.distance ? other : far));
}
