import { addScaled, type Budget, type Context, norm, type Oracle } from "poisk/solver";
import type { Options } from "./options.d.ts";

/** Steps against the subgradient, a little shorter each time. Put your own method here. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  let x = x0;
  let best = { x, f: Infinity };
  let step = (oracle.radius ?? 1) / 4;
  for (let call = 0; call < Math.min(budget.nf, budget.ng); call++) {
    const { f, g } = oracle.evaluate(x);
    if (f < best.f) best = { x, f };
    const length = norm(g);
    if (!(length > 0 && length < Infinity)) break;
    x = addScaled(x, -step / length, g);
    step *= 1 - options.decay / oracle.n;
  }
  return best.x;
}
