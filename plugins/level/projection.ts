import { distance, dot, norm } from "poisk/solver";
import { accumulate, Factorization } from "./factorization.ts";
import { constraint, type HalfSpace, type Polyhedron, rightSide } from "./polyhedron.ts";

/** A unit normal this close to the span of the active ones depends on them. */
const DEPENDENT = 1e-13;
/** Violations that rounding alone can cause, relative to the size of the point. */
const ROUNDING = 2 * Number.EPSILON;

/**
 * The QP: the nearest point of a level set, by the dual active-set method of Goldfarb and Idnani.
 * Throughout, x = centre − Σ multiplier·normal over the active rows, with no multiplier negative.
 * The active rows and their factorization carry over from one call to the next.
 */
export class Projection {
  private readonly polyhedron: Polyhedron;
  private readonly active: HalfSpace[] = [];
  private readonly isActive = new Set<HalfSpace>();
  private readonly factors = new Factorization();
  private multipliers: number[] = [];

  constructor(polyhedron: Polyhedron) {
    this.polyhedron = polyhedron;
  }

  /** The point nearest to `centre` where the model is at most `level`, or undefined if none is found. */
  project(centre: Float64Array, level: number): Float64Array | undefined {
    const { lower, upper, rows } = this.polyhedron;
    const reach = 2 * (distance(centre, lower) + distance(centre, upper));
    const x = this.resume(centre, level);
    for (let steps = 10 * (rows.length + 2 * x.length); steps > 0; steps--) {
      const row = this.mostViolated(x, level);
      if (!row) return x.map((entry, i) => Math.min(Math.max(entry, lower[i]), upper[i]));
      // The distance only grows, so once it is past the box there is no solution.
      if (!this.activate(row, x, level) || !(distance(x, centre) <= reach)) break;
    }
    return undefined;
  }

  /** Projects onto the rows that were active last time, less those that now pull the wrong way. */
  private resume(centre: Float64Array, level: number): Float64Array {
    const residuals = this.active.map((row) => dot(row.normal, centre) - rightSide(row, level));
    for (;;) {
      const z = this.factors.solveTransposed(residuals);
      this.multipliers = this.factors.solve(z);
      for (let j = z.length - 1; j >= 0; j--) {
        if (this.multipliers[j] >= 0) continue;
        this.release(j);
        residuals.splice(j, 1);
      }
      if (residuals.length === z.length) return this.factors.subtractFrom(centre, z);
    }
  }

  private mostViolated(x: Float64Array, level: number): HalfSpace | undefined {
    const { lower, upper, rows } = this.polyhedron;
    let largest = ROUNDING * norm(x);
    const slack = Math.max(this.polyhedron.slack, 100 * largest);
    let worst: HalfSpace | undefined;
    for (const row of rows) {
      if (this.isActive.has(row)) continue;
      const violation = dot(row.normal, x) - rightSide(row, level);
      if (violation > largest && (row.weight > 0 || violation > slack)) {
        largest = violation;
        worst = row;
      }
    }
    let side = -1;
    largest = Math.max(largest, slack);
    for (let i = 0; i < x.length; i++) {
      const violation = Math.max(lower[i] - x[i], x[i] - upper[i]);
      if (violation > largest) {
        largest = violation;
        side = i;
      }
    }
    if (side < 0) return worst;
    const a = new Float64Array(x.length);
    a[side] = x[side] > upper[side] ? 1 : -1;
    return constraint({ a, b: a[side] > 0 ? upper[side] : -lower[side] });
  }

  /** Moves x onto the row, releasing the rows in the way. False if the rows have no common point. */
  private activate(row: HalfSpace, x: Float64Array, level: number): boolean {
    const { multipliers } = this;
    for (let multiplier = 0; ; ) {
      const { inside, outside } = this.factors.split(row.normal);
      const rates = this.factors.solve(inside);
      const squared = dot(outside, outside);
      const independent = squared > DEPENDENT * DEPENDENT;
      let step = independent ? (dot(row.normal, x) - rightSide(row, level)) / squared : Infinity;
      let blocking = -1;
      for (let j = 0; j < rates.length; j++) {
        if (rates[j] > 0 && multipliers[j] / rates[j] < step) {
          step = multipliers[j] / rates[j];
          blocking = j;
        }
      }
      if (!Number.isFinite(step)) return false;
      if (independent) accumulate(x, -step, outside);
      for (let j = 0; j < rates.length; j++) multipliers[j] -= step * rates[j];
      multiplier += step;
      if (blocking < 0) {
        this.factors.append(inside, outside);
        this.active.push(row);
        this.isActive.add(row);
        multipliers.push(multiplier);
        return true;
      }
      this.release(blocking);
    }
  }

  private release(index: number): void {
    this.factors.remove(index);
    this.isActive.delete(this.active[index]);
    this.active.splice(index, 1);
    this.multipliers.splice(index, 1);
  }
}
