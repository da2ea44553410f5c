import { addScaled, type Budget, type Context, distance, norm, type Oracle, subtract } from "poisk/solver";
import { LowerBound } from "./lower-bound.ts";
import type { Options } from "./options.d.ts";
import { cutAt, feasibleRegion, type Point } from "./polyhedron.ts";
import { Projection } from "./projection.ts";

/** The most coefficients that the cuts may hold. HiGHS keeps several copies of each. */
const CAPACITY = 2.5e6;

export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  if (oracle.radius === undefined) throw new Error('The level method needs the hint "radius"');
  const model = feasibleRegion(oracle, x0, oracle.radius, budget.feasibility / 1000);
  const lowerBound = new LowerBound(model);
  let projection = new Projection(model);
  let x = projection.project(x0, 0);
  if (!x) throw new Error("The constraints are inconsistent: no point within the radius meets them all");

  let record: Point = { x, f: Infinity };
  let t = -Infinity;
  const closed = (): boolean =>
    record.f - t <= Math.max(budget.tolerance, 4 * Number.EPSILON * Math.abs(record.f));
  try {
    for (let calls = Math.min(budget.nf, budget.ng, CAPACITY / oracle.n); calls >= 1; calls--) {
      const { f, g } = oracle.evaluate(x);
      if (f < record.f) record = { x, f };
      const slope = norm(g);
      const finite = Number.isFinite(f + slope);
      if (finite && slope > 0) model.rows.push(cutAt(x, { f, g }));
      else if (finite || x === record.x) break;
      if (closed()) break;

      // Far above the record, a steep function gives cuts that gain only a small factor each.
      if (!finite || f - record.f > record.f - t) {
        x = addScaled(record.x, 0.5, subtract(x, record.x));
        continue;
      }

      if (!options.warmStart) {
        lowerBound.forget();
        projection = new Projection(model);
      }
      if (t === -Infinity) t = Math.max(f - slope * distance(model.lower, model.upper), -1e300);
      if (!closed()) t = lowerBound.raise(t, record);

      let next: Float64Array | undefined;
      while (!next && !closed()) {
        const level = t + options.fraction * (record.f - t);
        next = projection.project(x, level);
        // An empty level set shows that the LP fell short: the level itself is a lower bound.
        if (!next) t = level > t ? level : record.f;
      }
      if (!next || distance(next, x) === 0) break;
      x = next;
    }
  } finally {
    lowerBound.forget();
  }
  return record.x;
}
