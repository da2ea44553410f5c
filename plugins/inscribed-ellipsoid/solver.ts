import {
  addScaled,
  type Budget,
  type Context,
  distance,
  dot,
  type Evaluation,
  norm,
  type Oracle,
  subtract,
} from "poisk/solver";
import type { Options } from "./options.d.ts";
import { Polytope } from "./polytope.ts";

/** A tangent that lies above f by less than this share of the numbers involved shows only rounding. */
const ROUNDING = 1e-9;
/** A smaller box holds less curvature of the wrong sign: a quarter of the radius, a sixteenth of the error. */
const BOX_SHRINK = 1 / 4;

interface Point extends Evaluation {
  x: Float64Array;
}

/** What lasts from one box to the next. */
interface Run {
  oracle: Oracle;
  options: Options;
  tolerance: number;
  callsLeft: number;
  record: Point;
}

/**
 * The method of inscribed ellipsoids. A polytope holds a minimizer: a box, less the points where some tangent
 * of f lies above the record. The next point is the centre of the largest ellipsoid inside the polytope.
 */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  let { radius } = oracle;
  if (radius === undefined) throw new Error('The method of inscribed ellipsoids needs the hint "radius"');
  const { tolerance } = budget;
  const callsLeft = Math.min(budget.nf, budget.ng) - 1;
  const run: Run = { oracle, options, tolerance, callsLeft, record: { x: x0, ...oracle.evaluate(x0) } };

  if (!isFinitePoint(run.record) || searchBox(run, radius)) return run.record.x;

  // f is not convex, so a cut may have removed the minimizer. Search new boxes, until one is too small to matter.
  for (let start = x0; run.callsLeft > 0 && radius * norm(run.record.g) > tolerance; ) {
    radius = Math.max(distance(start, run.record.x), BOX_SHRINK * radius);
    start = run.record.x;
    searchBox(run, radius);
  }
  return run.record.x;
}

/** Searches the box around the record's point. False if the answers showed that f is not convex. */
function searchBox(run: Run, radius: number): boolean {
  const { oracle, options, tolerance } = run;
  const polytope = new Polytope(run.record.x, radius);
  const points: Point[] = [];
  let looksConvex = true;
  for (let point: Point | undefined = run.record; point; point = nextPoint(run, polytope.centre, point)) {
    if (point.f < run.record.f) {
      polytope.deepen(run.record.f - point.f);
      run.record = point;
      looksConvex &&= points.every((earlier) => overshootOf(earlier, run.record, tolerance) === 0);
    }
    points.push(point);
    const overshoot = overshootOf(point, run.record, tolerance);
    looksConvex &&= overshoot === 0;
    // A tangent above f at the record's point is lowered to lie as far below it, so that the point stays.
    const excess = point.f - run.record.f + dot(point.g, subtract(polytope.centre, point.x)) - 2 * overshoot;
    // If it then leaves the centre in the polytope, the search would stand still: this box is too large.
    if (overshoot > 0 && excess < 0) break;
    if (!polytope.cut(point.g, excess) || !polytope.recentre(options.accuracy)) break;
    if (polytope.gap <= tolerance) break;
    polytope.dropIdleSides(options.cutsPerDimension * (oracle.n + 1));
  }
  return looksConvex;
}

/** Evaluates at the centre. Where f overflows there, it goes halfway back to the record's point, and again. */
function nextPoint(run: Run, centre: Float64Array, last: Point): Point | undefined {
  const way = subtract(centre, run.record.x);
  for (let share = 1; run.callsLeft > 0; share /= 2) {
    const x = share === 1 ? centre.slice() : addScaled(run.record.x, share, way);
    const isKnown = distance(x, last.x) === 0 || distance(x, run.record.x) === 0;
    if (isKnown || !x.every(Number.isFinite)) break;
    run.callsLeft--;
    const point = { x, ...run.oracle.evaluate(x) };
    if (isFinitePoint(point)) return point;
  }
  return undefined;
}

/** How far the tangent at `from` lies above f at `to`; 0 if that is too little to matter. */
function overshootOf(from: Point, to: Point, tolerance: number): number {
  const way = subtract(to.x, from.x);
  const overshoot = from.f + dot(from.g, way) - to.f;
  const size = Math.abs(from.f) + norm(from.g) * norm(way);
  return overshoot > Math.max(tolerance, ROUNDING * size) ? overshoot : 0;
}

function isFinitePoint({ f, g }: Evaluation): boolean {
  return Number.isFinite(f + norm(g));
}
