import { addMultiple, scaled } from "poisk/solver";
import { inner } from "./inner.ts";

/** Shor's dilation of the space along a unit vector. It divides a slope's component there by the factor. */
export interface Dilation {
  unit: Float64Array;
  factor: number;
}

/** Applies a dilation to a slope, in place. */
export function shrink(slope: Float64Array, { unit, factor }: Dilation): void {
  addMultiple(slope, (1 / factor - 1) * inner(slope, unit), unit);
}

/**
 * The matrix B of the change of variables x = centre + Bz. The proximal term is Euclidean in z.
 *
 * B is a number times a product of dilations. The first n/2 of them are kept as a list, which is smaller and
 * quicker than the matrix. So a short run at a large n never pays for n² entries.
 */
export class Metric {
  private readonly scale: number;
  private dilations: Dilation[] = [];
  private rows: Float64Array[] | undefined;

  constructor(scale: number) {
    this.scale = scale;
  }

  /** Bᵀg: a subgradient as a slope in z. */
  slope(g: Float64Array): Float64Array {
    const { rows } = this;
    const slope = rows ? new Float64Array(g.length) : scaled(this.scale, g);
    for (let i = 0; rows && i < g.length; i++) if (g[i] !== 0) addMultiple(slope, g[i], rows[i]);
    for (const dilation of this.dilations) shrink(slope, dilation);
    return slope;
  }

  /** Bz: a step in z as a step in x. */
  step(z: Float64Array): Float64Array {
    const { rows } = this;
    const step = scaled(this.scale, z);
    for (let i = 0; rows && i < z.length; i++) step[i] = inner(rows[i], z);
    for (let i = this.dilations.length - 1; i >= 0; i--) shrink(step, this.dilations[i]);
    return step;
  }

  dilate(dilation: Dilation): void {
    const n = dilation.unit.length;
    if (this.rows) for (const row of this.rows) shrink(row, dilation);
    else if (this.dilations.push(dilation) > n / 2) {
      this.rows = Array.from({ length: n }, (_, i) => this.slope(new Float64Array(n).fill(1, i, i + 1)));
      this.dilations = [];
    }
  }
}
