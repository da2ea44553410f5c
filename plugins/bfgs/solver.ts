import {
  addMultiple,
  type Budget,
  type Context,
  dot,
  norm,
  type Oracle,
  scaled,
  sin,
  subtract,
} from "poisk/solver";
import { type Point, weakWolfeStep } from "./line-search.ts";
import type { Options } from "./options.d.ts";

/**
 * The fresh starts, each tried when the one before gains nothing. `nudge` is the distance from the best
 * point, as a share of 1 + ‖x‖, and `patience` multiplies the limits on iterations. The first start keeps the
 * value and is quick. The second gives the matrix the room and the time to learn a narrow valley again.
 */
const FRESH_STARTS = [
  { nudge: 1e-8, patience: 1 },
  { nudge: 1e-3, patience: 3 },
];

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
  descend(probe, best, negligible, 1, options);
  for (let failures = 0, starts = 1; failures < FRESH_STARTS.length && norm(best.g) > 0; starts++) {
    const before = best.f;
    const { nudge, patience } = FRESH_STARTS[failures];
    const start = probe(nudged(best.x, nudge, starts));
    if (start) descend(probe, start, negligible, patience, options);
    failures = best.f < before - negligible ? 0 : failures + 1;
  }
  return best.x;
}

function descend(
  probe: (x: Float64Array) => Point | undefined,
  start: Point,
  negligible: number,
  patience: number,
  options: Options,
): void {
  const n = start.x.length;
  const inverseHessian = Array.from({ length: n }, (_, i) =>
    new Float64Array(n).fill(1 / norm(start.g), i, i + 1),
  );
  let point = start;
  let mark = start.f;
  let left = patience * options.cycle * (n + 5);
  for (let idle = 0; idle < patience * (n + 10) && left > 0; idle++, left--) {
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

/**
 * On a kink −g may lead uphill, and many pieces may tie there. Moving every coordinate by another amount
 * breaks all the ties at once. The sines of squares have no pattern, and differ from one start to the next.
 */
function nudged(x: Float64Array, share: number, start: number): Float64Array {
  const size = (share * (1 + norm(x))) / Math.sqrt(x.length);
  return x.map((value, i) => value + size * sin((i + start) * (i + start)));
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
