import {
  addMultiple,
  type Budget,
  type Context,
  dot,
  norm,
  type Oracle,
  scaled,
  subtract,
} from "poisk/solver";
import { type Point, weakWolfeStep } from "./line-search.ts";
import type { Options } from "./options.d.ts";

/** BFGS applied as it stands to a nonsmooth function, after Lewis and Overton. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  let calls = Math.min(budget.nf, budget.ng) - 1;
  let best: Point = { x: x0, ...oracle.evaluate(x0) };
  const probe = (x: Float64Array): Point | undefined => {
    if (calls === 0 || !x.every(Number.isFinite)) return undefined;
    calls--;
    const point = { x, ...oracle.evaluate(x) };
    if (point.f < best.f) best = point;
    return point;
  };
  const negligible = options.precision * budget.tolerance;

  // H can degenerate short of the minimum, as on a curved kink, so the method starts afresh while that pays.
  descend(probe, best, negligible, options);
  let before: number;
  do {
    before = best.f;
    // On a kink −g may lead uphill. A point just beyond it has another subgradient.
    const start = probe(nudged(best));
    if (start) descend(probe, start, negligible, options);
  } while (best.f < before - negligible);
  return best.x;
}

function descend(
  probe: (x: Float64Array) => Point | undefined,
  start: Point,
  negligible: number,
  options: Options,
): void {
  const n = start.x.length;
  const inverseHessian = Array.from({ length: n }, (_, i) =>
    new Float64Array(n).fill(1 / norm(start.g), i, i + 1),
  );
  let point = start;
  let mark = start.f;
  for (let idle = 0, left = options.cycle * (n + 5); idle < n + 10 && left > 0; idle++, left--) {
    const next = weakWolfeStep(probe, point, scaled(-1, times(inverseHessian, point.g)), options);
    if (!next) return;
    update(inverseHessian, subtract(next.x, point.x), subtract(next.g, point.g));
    point = next;
    if (point.f < mark - negligible) {
      mark = point.f;
      idle = 0;
    }
  }
}

function nudged({ x, g }: Point): Float64Array {
  const length = (1e-8 * (1 + norm(x))) / norm(g);
  return x.map((value, i) => value - length * g[i]);
}

/** H ← (I − syᵀ/⟨s, y⟩) H (I − ysᵀ/⟨s, y⟩) + ssᵀ/⟨s, y⟩ */
function update(inverseHessian: Float64Array[], s: Float64Array, y: Float64Array): void {
  const sy = dot(s, y);
  if (!(sy > 0)) return;
  // The update is svᵀ + vsᵀ for this v.
  const v = scaled(-1 / sy, times(inverseHessian, y));
  addMultiple(v, (1 - dot(y, v)) / (2 * sy), s);
  inverseHessian.forEach((row, i) => {
    const si = s[i];
    const vi = v[i];
    for (let j = 0; j < row.length; j++) row[j] += si * v[j] + vi * s[j];
  });
}

function times(matrix: Float64Array[], vector: Float64Array): Float64Array {
  return vector.map((_, i) => dot(matrix[i], vector));
}
