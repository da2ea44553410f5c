import highsPackage, { type Model } from "highs";
import { addScaled, dot, subtract } from "poisk/solver";
import { type HalfSpace, type Point, type Polyhedron, rightSide } from "./polyhedron.ts";

// The package's types describe its CommonJS build; the ES module exports the loader itself.
const loadHighs = highsPackage as unknown as typeof highsPackage.default;
const highs = await loadHighs();

const SETTINGS = {
  output_flag: false,
  presolve: "off",
  solver: "simplex",
  // The rows arrive scaled.
  simplex_scale_strategy: 0,
  // Devex: steepest-edge weights would be computed anew for each added row.
  simplex_dual_edge_weight_strategy: 1,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  small_matrix_value: 1e-12,
};

export interface Solution {
  minimizer: Point;
  /** One for each row of the polyhedron. */
  multipliers: Float64Array;
}

/**
 * Minimizes t over the polyhedron with HiGHS. Its tolerances are absolute, so it is given x in widths
 * of the box and t in units of `height`, both counted from `origin`. It must be disposed of.
 */
export class LinearProgram {
  readonly height: number;
  private readonly polyhedron: Polyhedron;
  private readonly origin: Point;
  private readonly width: number;
  private readonly model: Model;
  /** The factor on each row that HiGHS holds. */
  private readonly scales: number[] = [];

  /** The minimum must be at least origin.f − height. The basis of `previous` carries over. */
  constructor(polyhedron: Polyhedron, origin: Point, height: number, previous?: LinearProgram) {
    const { lower, upper } = polyhedron;
    this.polyhedron = polyhedron;
    this.origin = origin;
    this.height = height;
    this.width = Math.max(...subtract(upper, lower));
    const inWidths = (corner: Float64Array): Float64Array =>
      corner.map((entry, i) => (entry - origin.x[i]) / this.width);

    this.model = highs.createModel();
    this.model.options.set({ ...SETTINGS, simplex_iteration_limit: 100 * (lower.length + 10) });
    this.model.raw.addVars(inWidths(lower), inWidths(upper));
    this.model.raw.addCol(1, -2, Infinity, { indices: [], values: [] });
    if (previous && this.load(previous.scales.length)) this.model.raw.setBasis(previous.model.getBasis());
  }

  /** Adds the polyhedron's new rows, and goes on from the last basis. Undefined if HiGHS fails. */
  solve(): Solution | undefined {
    const { model, origin } = this;
    if (!this.load(this.polyhedron.rows.length)) return undefined;
    model.raw.run();
    if (model.getModelStatus() !== highs.constants.modelStatus.optimal) return undefined;
    const { colValue, rowDual } = model.getSolution();
    for (let j = 0; j < rowDual.length; j++) rowDual[j] *= -this.scales[j];
    return {
      minimizer: {
        x: addScaled(origin.x, this.width, colValue),
        f: origin.f + this.height * colValue[origin.x.length],
      },
      multipliers: rowDual,
    };
  }

  dispose(): void {
    this.model.dispose();
  }

  /** Brings the number of rows that HiGHS holds up to `count`. False if it refuses them. */
  private load(count: number): boolean {
    const rows = this.polyhedron.rows.slice(this.scales.length, count);
    const numCols = this.origin.x.length + 1;
    const starts = new Int32Array(rows.length + 1);
    const indices = new Int32Array(rows.length * numCols);
    const values = new Float64Array(indices.length);
    const upper = new Float64Array(rows.length);
    rows.forEach((row, j) => {
      starts[j + 1] = starts[j] + numCols;
      for (let i = 0; i < numCols; i++) indices[starts[j] + i] = i;
      upper[j] = this.write(row, values, starts[j]);
    });
    if (!upper.every(Number.isFinite)) return false;
    const matrix = { format: "csr", numRows: rows.length, numCols, starts, indices, values } as const;
    const lower = new Float64Array(rows.length).fill(-Infinity);
    return this.model.raw.addRows({ lower, upper, matrix }).status !== highs.constants.status.error;
  }

  /** Writes a row's coefficients, none of them above 1, and gives its right side. */
  private write(row: HalfSpace, values: Float64Array, start: number): number {
    const { origin, width, height } = this;
    const { normal, weight } = row;
    const scale = 1 / Math.max(width, weight * height);
    this.scales.push(scale);
    for (let i = 0; i < normal.length; i++) values[start + i] = scale * width * normal[i];
    values[start + normal.length] = -scale * weight * height;
    return scale * (rightSide(row, origin.f) - dot(normal, origin.x));
  }
}
