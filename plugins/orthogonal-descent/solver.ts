import { addScaled, type Budget, type Context, dot, norm, type Oracle, scaled, subtract } from "poisk/solver";
import { Directions } from "./directions.ts";
import type { Options } from "./options.d.ts";
import { farthest, type Residual, residual, violations } from "./residuals.ts";

/** The step onto the plane where the residual's linearization is 0, or undefined if there is none. */
function step(x: Float64Array, { g, distance }: Residual, directions: Directions): Float64Array | undefined {
  if (!Number.isFinite(distance)) return undefined;
  const v = scaled(-1 / norm(g), g);
  const q = directions.next(v);
  const next = q && addScaled(x, distance / dot(v, q), q);
  return next && Number.isFinite(norm(next)) ? next : undefined;
}

/** The nearest solution of the equalities, one step for each. Dependent ones take no step. */
function ontoEqualities(
  oracle: Oracle,
  x0: Float64Array,
  directions: Directions,
  slack: number,
): Float64Array {
  let x = x0;
  for (const [index, { a, b }] of oracle.equalities.entries()) {
    const amount = dot(a, x) - b;
    const next = step(x, residual(amount, a), directions);
    if (!next && Math.abs(amount) > slack) {
      throw new Error(`The constraints are inconsistent: equality ${index + 1} contradicts those before it`);
    }
    x = next ?? x;
    directions.keepForGood();
  }
  return x;
}

/** Steps on the constraints alone, which costs no call. */
function intoFeasibleSet(
  oracle: Oracle,
  start: Float64Array,
  directions: Directions,
  slack: number,
): Float64Array {
  directions.forget();
  let x: Float64Array | undefined = start;
  for (let steps = 1000 * oracle.n; x && steps > 0; steps--) {
    const residuals = violations(oracle, x, slack);
    if (residuals.length === 0) return x;
    x = step(x, farthest(residuals), directions);
  }
  throw new Error("The constraints are inconsistent, or nearly so: no point was found that meets them all");
}

export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const { optimalValue } = oracle;
  if (optimalValue === undefined) throw new Error('Orthogonal descent needs the hint "optimalValue"');
  const directions = new Directions(options.restoration);
  const slack = budget.feasibility / 100;
  let x: Float64Array | undefined = ontoEqualities(oracle, x0, directions, budget.feasibility);
  let best = { x, error: Infinity };
  let lastError = Infinity;
  let setbacks = 0;
  let age = 0;

  for (let calls = Math.min(budget.nf, budget.ng); x && calls > 0; calls--) {
    const { f, g } = oracle.evaluate(x);
    const residuals = violations(oracle, x, slack);
    const error = Math.max(f - optimalValue, ...residuals.map(({ amount }) => amount));
    if (f - optimalValue > budget.tolerance) residuals.push(residual(f - optimalValue, g));
    if (residuals.length === 0) return x;

    age++;
    if (error < best.error) {
      best = { x, error };
      setbacks = 0;
      // Each direction is built on the last ones, so an old store no longer follows the subgradients.
      if (age > options.period * oracle.n) {
        directions.forget();
        age = 1;
      }
    } else if (error >= lastError && ++setbacks > options.patience * oracle.n) break;
    lastError = error;

    if (Number.isFinite(f + norm(g))) {
      x = step(x, farthest(residuals), directions);
    } else {
      // An overflow: go halfway back to the best point.
      directions.forget();
      x = x === best.x ? undefined : addScaled(best.x, 0.5, subtract(x, best.x));
    }
  }
  return intoFeasibleSet(oracle, best.x, directions, budget.feasibility);
}
