import { addMultiple, dot } from "poisk/solver";

/** The matrix B of the change of variables x = centre + Bz. The proximal term is Euclidean in z. */
export class Metric {
  private readonly rows: Float64Array[] = [];

  constructor(n: number, scale: number) {
    for (let i = 0; i < n; i++) this.rows.push(new Float64Array(n).fill(scale, i, i + 1));
  }

  /** Bᵀg: a subgradient as a slope in z. */
  slope(g: Float64Array): Float64Array {
    const slope = new Float64Array(g.length);
    for (let i = 0; i < g.length; i++) if (g[i] !== 0) addMultiple(slope, g[i], this.rows[i]);
    return slope;
  }

  /** Bz: a step in z as a step in x. */
  step(z: Float64Array): Float64Array {
    return z.map((_, i) => dot(this.rows[i], z));
  }

  /** Applies a symmetric map of slopes to B, which then gives mapped slopes. */
  transform(map: (slope: Float64Array) => void): void {
    for (const row of this.rows) map(row);
  }
}
