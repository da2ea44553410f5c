import { type Budget, type Context, distance, type Oracle, sin } from "poisk/solver";
import { type Descent, descend } from "./descent.ts";
import type { Options } from "./options.d.ts";
import { isBetter, type Point, Run } from "./run.ts";

/** Another start lies twice as far from the first one as the best point does. Nearer ones share its basin. */
const SCATTER = 2;
/** A descent that comes this near the best point, as a share of that distance, would only find it again. */
const SAME_BASIN = 0.02;

/** A proximal bundle method with quadratic cuts, soft cuts and space dilation. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const run = new Run(oracle, budget, options);
  if (run.callsLeft < 1) return x0;
  const start = run.evaluate(run.region.project(x0));
  let { best, isNonconvex } = settle(run, start);

  // A minimum of a nonconvex f may be a local one.
  for (let attempt = 1; isNonconvex && attempt <= options.restarts && run.callsLeft > 0; attempt++) {
    const way = distance(start.x, best.x);
    const x = scattered(start.x, SCATTER * way, attempt);
    if (!x.every(Number.isFinite)) break;
    const isKnown = (centre: Point): boolean =>
      !isBetter(centre, best) && distance(centre.x, best.x) < SAME_BASIN * way;
    const found = descend(run, run.evaluate(run.region.project(x)), isKnown).best;
    if (isBetter(found, best, run.negligible)) best = settle(run, found).best;
  }
  return best.x;
}

/** A worn-out metric, or a cut that lies above f unseen, can feign a minimum. So descend until that gains nothing. */
function settle(run: Run, start: Point): Descent {
  let isNonconvex = false;
  for (let from = start; ; ) {
    const descent = descend(run, from);
    isNonconvex ||= descent.isNonconvex;
    if (!isBetter(descent.best, from, run.negligible)) return { best: descent.best, isNonconvex };
    from = descent.best;
  }
}

/** A point at about this distance from x. The sines of squares have no pattern, and a mean square of ½. */
function scattered(x: Float64Array, length: number, attempt: number): Float64Array {
  const size = length * Math.sqrt(2 / x.length);
  const first = attempt * x.length;
  return x.map((value, i) => value + size * sin((first + i) * (first + i)));
}
