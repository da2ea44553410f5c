import { type Bounds, dot, type Evaluation, type LinearRow, norm, type Oracle, scaled } from "poisk/solver";

export interface Point {
  x: Float64Array;
  f: number;
}

/**
 * normal·x ≤ offset + weight·(t − value). The normal has length 1, since subgradients may differ by
 * scores of orders of magnitude. A cut has weight 1/‖g‖, a constraint weight 0.
 */
export interface HalfSpace {
  normal: Float64Array;
  offset: number;
  weight: number;
  value: number;
}

/** The model's epigraph in (x, t): a box, the linear constraints, and every cut so far. */
export interface Polyhedron extends Bounds {
  rows: HalfSpace[];
  /** A constraint counts as met within this distance. */
  slack: number;
}

export function rightSide({ offset, weight, value }: HalfSpace, t: number): number {
  return offset + weight * (t - value);
}

/** f + g·(y − x) ≤ t, for g ≠ 0. */
export function cutAt(x: Float64Array, { f, g }: Evaluation): HalfSpace {
  const weight = 1 / norm(g);
  const normal = scaled(weight, g);
  return { normal, offset: dot(normal, x), weight, value: f };
}

export function constraint({ a, b }: LinearRow): HalfSpace {
  const length = norm(a) || 1;
  return { normal: scaled(1 / length, a), offset: b / length, weight: 0, value: 0 };
}

/** The feasible points that lie within the radius of x0 in every coordinate, and miss no row by over `residual`. */
export function feasibleRegion(
  oracle: Oracle,
  x0: Float64Array,
  radius: number,
  residual: number,
): Polyhedron {
  const { bounds, equalities, inequalities } = oracle;
  const reversed = equalities.map(({ a, b }) => ({ a: scaled(-1, a), b: -b }));
  const rows = [...equalities, ...reversed, ...inequalities];
  return {
    lower: x0.map((start, i) => Math.max(start - radius, bounds?.lower[i] ?? -Infinity)),
    upper: x0.map((start, i) => Math.min(start + radius, bounds?.upper[i] ?? Infinity)),
    rows: rows.map(constraint),
    slack: residual / rows.reduce((longest, { a }) => Math.max(longest, norm(a)), 1),
  };
}
