import type { ProblemData, ProblemFunction } from "poisk";
import { cos, dot, norm, scaled, sin } from "poisk/solver";
import { objective, sign } from "./objective.ts";
import { vectorOf } from "./vectors.ts";

type Part = "bounds" | "equalities" | "inequalities" | "balls";

/** Keeps the dense rows small in high dimensions. */
const MOST_ROWS = 20;

/** In fewer dimensions the active constraints of all the parts would leave no interior. */
export const PLANTED_MIN_DIMENSION = 5;

/**
 * A problem built round x*_i = sin i. With d = x − x*, n·f = ½‖d‖² + Σ_{i = 2, 5, 8…} |d_i − d_{i+1}| − p·d,
 * where p sums the outer unit normals of the active constraints. So the optimality conditions hold at x*
 * with the multiplier 1/n on each of them, f* = 0, and strict convexity makes x* the only minimizer.
 */
export function planted(n: number, ...parts: Part[]): ProblemData {
  const minimizer = vectorOf(n, sin);
  const push = new Float64Array(n);
  let drawn = 0;

  /** `count` active constraints if the part is wanted, then `spare` that x* satisfies with a slack of ½. */
  function sides(part: Part, count: number, spare: number): { normal: Float64Array; slack: number }[] {
    return Array.from({ length: parts.includes(part) ? count + spare : 0 }, (_, k) => {
      const normal = scatteredUnit(n, ++drawn);
      if (k < count) for (let i = 0; i < n; i++) push[i] += normal[i];
      return { normal, slack: k < count ? 0 : 0.5 };
    });
  }
  const rows = (part: Part, count: number, spare: number): ProblemData["equalities"] =>
    sides(part, count, spare).map(({ normal, slack }) => ({ a: normal, b: dot(normal, minimizer) + slack }));

  const count = Math.min(Math.ceil(n / 5), MOST_ROWS);
  const bounds = parts.includes("bounds") ? boxAround(minimizer, push) : undefined;
  return {
    x0: minimizer.map((centre, i) => {
      const start = centre + 1.5 * cos(2 * i + 1);
      return bounds ? Math.min(Math.max(start, bounds.lower[i] + 0.25), bounds.upper[i] - 0.25) : start;
    }),
    minimizer,
    optimalValue: 0,
    bounds,
    equalities: rows("equalities", count, 0),
    inequalities: rows("inequalities", count, count),
    constraints: sides("balls", Math.ceil(count / 2), 1).map(({ normal, slack }) =>
      ball(minimizer, normal, slack),
    ),
    ...objective(n, (x, g) => {
      let sum = 0;
      for (let i = 0; i < n; i++) {
        const d = x[i] - minimizer[i];
        sum += (d / 2 - push[i]) * d;
        if (g) g[i] = (d - push[i]) / n;
        if (i % 3 !== 2) continue;
        const step = x[i - 1] - minimizer[i - 1] - d;
        sum += Math.abs(step);
        if (g) {
          g[i - 1] += sign(step) / n;
          g[i] -= sign(step) / n;
        }
      }
      return sum / n;
    }),
  };
}

/** The k-th of a fixed family of unit vectors with no pattern among them. */
function scatteredUnit(n: number, k: number): Float64Array {
  const vector = vectorOf(n, (i) => sin(k * (i * i + k)));
  return scaled(1 / norm(vector), vector);
}

/** Of every six coordinates the first rests on its lower bound and the fourth on its upper. Adds their normals to `push`. */
function boxAround(
  minimizer: Float64Array,
  push: Float64Array,
): { lower: Float64Array; upper: Float64Array } {
  const below = [0, 1, Infinity, Infinity, 2, Infinity];
  const above = [2, 1.5, 1, 0, Infinity, Infinity];
  for (let i = 0; i < push.length; i++) push[i] += Number(above[i % 6] === 0) - Number(below[i % 6] === 0);
  return {
    lower: minimizer.map((centre, i) => centre - below[i % 6]),
    upper: minimizer.map((centre, i) => centre + above[i % 6]),
  };
}

/** normal·d + ‖d‖²/(2√n) ≤ slack, with d = x − point. With no slack it is a ball of radius √n through the point. */
function ball(point: Float64Array, normal: Float64Array, slack: number): ProblemFunction {
  const radius = Math.sqrt(point.length);
  return objective(point.length, (x, g) => {
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      const d = x[i] - point[i];
      sum += (normal[i] + d / (2 * radius)) * d;
      if (g) g[i] = normal[i] + d / radius;
    }
    return sum - slack;
  }).evaluate;
}
