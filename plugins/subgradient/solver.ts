import { addScaled, type Budget, type Context, norm, type Oracle } from "poisk/solver";
import type { Options } from "./options.d.ts";

/** Steps against the subgradient, by lengths that shrink geometrically. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const shrink = 1 - 1 / (options.patience * oracle.n);
  let step = options.firstStep * (oracle.radius ?? 1);
  let x = x0;
  let best = { x, f: Infinity, slope: Infinity };

  for (let calls = Math.min(budget.nf, budget.ng); calls > 0; calls--) {
    const { f, g } = oracle.evaluate(x);
    const slope = norm(g);
    // The method is no descent method, so it keeps a record.
    if (f < best.f) best = { x, f, slope };
    // Steps this short no longer change f by much.
    if (step * best.slope < 0.01 * budget.tolerance) break;
    // After an overflow, or with no direction to follow, go back to the record.
    x = Number.isFinite(slope) && step / slope < Infinity ? addScaled(x, -step / slope, g) : best.x;
    step *= shrink;
  }
  return best.x;
}
