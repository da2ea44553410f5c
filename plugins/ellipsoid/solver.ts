import { addScaled, type Budget, type Context, norm, type Oracle, subtract } from "poisk/solver";
import { confine, violatedBall, violatedRow } from "./constraints.ts";
import { Ellipsoid } from "./ellipsoid.ts";
import type { Options } from "./options.d.ts";

/**
 * Tells when a whole period of calls has lowered the record, but by less than `gain`. A record that
 * stands still is no such sign: the first centres can all be worse than x0.
 */
function watchRecord(period: number, gain: number): (record: number) => boolean {
  let calls = 0;
  let before = Infinity;
  return (record) => {
    if (++calls % period !== 0) return false;
    const fall = before - record;
    before = record;
    return fall > 0 && fall < gain;
  };
}

export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const { radius } = oracle;
  if (radius === undefined) throw new Error('The ellipsoid method needs the hint "radius"');
  const ellipsoid = new Ellipsoid(x0, radius);
  confine(ellipsoid, radius, oracle, budget.feasibility);

  const x = ellipsoid.centre;
  const best = x.slice();
  // Well inside what scores, yet wide enough that a thin feasible set has a volume.
  const slack = budget.feasibility / 1000;
  const settled = watchRecord(Math.max(oracle.n * oracle.n, 1000), budget.tolerance / 10);
  let record = Infinity;
  let lowerBound = -Infinity;
  let calls = Math.min(budget.nf, budget.ng);
  let constraintCalls = oracle.m > 0 ? budget.nc : Infinity;

  /** Where f overflows at x: a subgradient from the way there, where f has begun to rise, cuts x off too. */
  function beforeOverflow(): Float64Array {
    const way = subtract(x, best);
    for (let share = 1 / 2, step = 1 / 4; calls > 0 && step > Number.EPSILON; step /= 2) {
      calls--;
      const { f, g } = oracle.evaluate(addScaled(best, share, way));
      const finite = Number.isFinite(f + norm(g));
      if (finite && f > record) return g;
      share += finite ? step : -step;
    }
    return way;
  }

  while (calls > 0 && constraintCalls > 0) {
    let violated = violatedBall(x, x0, radius) ?? violatedRow(oracle, x, slack);
    if (!violated && oracle.m > 0) {
      constraintCalls--;
      violated = oracle.constraints(x).find(({ f }) => f > slack);
    }
    if (!violated) calls--;
    const { f, g } = violated ?? oracle.evaluate(x);
    if (!violated && f < record) {
      record = f;
      best.set(x);
    }

    // How far the linearization of f, or of the constraint, falls inside the ellipsoid.
    const width = ellipsoid.measure(g);
    if (!Number.isFinite(f + width)) {
      if (record === Infinity) break;
      const reach = ellipsoid.measure(violated ? subtract(x, best) : beforeOverflow());
      if (!(reach > 0 && reach < Infinity)) break;
      ellipsoid.cut(0);
      continue;
    }
    if (!violated) {
      lowerBound = Math.max(lowerBound, f - width);
      if (width === 0 || record - lowerBound <= budget.tolerance || settled(record)) break;
    } else if (f >= width) {
      if (record < Infinity) break;
      throw new Error("The constraints are inconsistent: no point within the radius meets them all");
    }
    ellipsoid.cut(options.cuts === "deep" ? (violated ? f : f - record) / width : 0);
  }
  return best;
}
