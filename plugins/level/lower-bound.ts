import { dot } from "poisk/solver";
import { accumulate } from "./factorization.ts";
import { LinearProgram } from "./linear-program.ts";
import { cutAt, type Point, type Polyhedron, rightSide } from "./polyhedron.ts";

/** The LP is scaled anew each time the gap has shrunk by this factor. */
const RESCALE = 1e3;

/** The model's minimum over the box, from an LP that carries over from one call to the next. */
export class LowerBound {
  private readonly polyhedron: Polyhedron;
  private program: LinearProgram | undefined;
  /** The last minimizer, and how many rows it is known to meet. */
  private last: { minimizer: Point; rows: number } | undefined;

  constructor(polyhedron: Polyhedron) {
    this.polyhedron = polyhedron;
  }

  /** The minimum, given a lower bound that is `known` to lie below the record. That bound if HiGHS fails. */
  raise(known: number, record: Point): number {
    if (this.minimizerStands()) return known;
    const gap = record.f - known;
    if (!this.program || gap * RESCALE < this.program.height) {
      const previous = this.program;
      this.program = new LinearProgram(this.polyhedron, record, gap, previous);
      previous?.dispose();
    }
    const solution = this.program.solve();
    if (!solution) {
      this.forget();
      return known;
    }
    this.last = { minimizer: solution.minimizer, rows: this.polyhedron.rows.length };
    const bound = this.proven(solution.multipliers, record);
    return Number.isFinite(bound) ? Math.max(bound, known) : known;
  }

  /** Frees the LP. The next one starts from scratch. */
  forget(): void {
    this.program?.dispose();
    this.program = undefined;
    this.last = undefined;
  }

  private minimizerStands(): boolean {
    if (!this.last) return false;
    const { x, f } = this.last.minimizer;
    const fresh = this.polyhedron.rows.slice(this.last.rows);
    this.last.rows += fresh.length;
    return fresh.every((row) => dot(row.normal, x) <= rightSide(row, f));
  }

  /** The least t that the rows' weighted sum allows in the box: a true bound, however rough the weights. */
  private proven(multipliers: Float64Array, { x, f }: Point): number {
    const { rows, lower, upper } = this.polyhedron;
    const normal = new Float64Array(x.length);
    let weight = 0;
    let room = 0;
    rows.forEach((row, j) => {
      if (!(multipliers[j] > 0)) return;
      accumulate(normal, multipliers[j], row.normal);
      weight += multipliers[j] * row.weight;
      room += multipliers[j] * (rightSide(row, f) - dot(row.normal, x));
    });
    for (let i = 0; i < x.length; i++) room += normal[i] * (x[i] - (normal[i] > 0 ? lower[i] : upper[i]));
    return f - room / weight;
  }
}

/** WebAssembly is compiled on first use. Small LPs make that a part of loading, not of the first run. */
function compileHighs(): void {
  const x = new Float64Array(3);
  const polyhedron: Polyhedron = { lower: x.map(() => -1), upper: x.map(() => 1), rows: [], slack: 0 };
  const lowerBound = new LowerBound(polyhedron);
  for (let k = 0, known = -1e5; k < 8; k++) {
    const g = x.map((_, i) => ((k >> i) & 1 ? 1 : -2));
    polyhedron.rows.push(cutAt(x, { f: k / 10, g }));
    known = lowerBound.raise(known, { x, f: 1 });
  }
  lowerBound.forget();
}

compileHighs();
