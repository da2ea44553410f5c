import { type Budget, type Context, dot, norm, type Oracle, scaled, subtract } from "poisk/solver";
import { InverseHessian } from "./inverse-hessian.ts";
import { type Point, type Probe, searchLine } from "./line-search.ts";
import type { Options } from "./options.d.ts";

/** The first mu is the change of f over a step of this length: short beside the first trial step, which is 1. */
const FIRST_WIDTH = 0.1;
/** The next mu moves the minimum by about mu. So a round ends when less than this share of mu is left to gain. */
const ROUND_PRECISION = 0.1;

/**
 * The method of smoothing. The problem gives a smooth f_mu within a multiple of mu of f. Each round minimizes
 * f_mu by BFGS and then shrinks mu. The next round goes on from the last point and the last matrix.
 */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const slope = norm(oracle.evaluate(x0).g);
  if (!(slope > 0 && slope < Infinity)) return x0;
  const lastMu = Math.max(options.precision * budget.tolerance, Number.MIN_VALUE);
  let mu = Math.max(FIRST_WIDTH * slope, lastMu);
  let callsLeft = Math.min(budget.nf, budget.ng) - 1;
  const probe: Probe = (x) => {
    if (callsLeft <= 0 || !x.every(Number.isFinite)) return undefined;
    callsLeft--;
    return { x, ...oracle.smoothed(x, mu) };
  };

  const matrix = new InverseHessian(oracle.n, 1 / slope);
  let point = probe(x0);
  if (!point) return x0;
  for (;;) {
    point = minimize(probe, point, matrix, mu);
    if (mu === lastMu) break;
    mu = Math.max(options.shrink * mu, lastMu);
    const start = probe(point.x);
    if (!start) return point.x;
    point = start;
  }

  // A matrix learned where f was steep can promise too little and end a round early. A new one checks that.
  for (let before = Infinity; before - point.f > mu; ) {
    before = point.f;
    point = minimize(probe, point, new InverseHessian(oracle.n, 1 / norm(point.g)), mu);
  }
  return point.x;
}

/** One round of BFGS. It tries at least one step, so that the matrix learns about the new mu. */
function minimize(probe: Probe, start: Point, matrix: InverseHessian, mu: number): Point {
  for (let point = start; ; ) {
    const direction = scaled(-1, matrix.times(point.g));
    if (point !== start && -dot(point.g, direction) < ROUND_PRECISION * mu) return point;
    const next = searchLine(probe, point, direction);
    if (!next) return point;
    matrix.update(subtract(next.x, point.x), subtract(next.g, point.g));
    point = next;
  }
}
