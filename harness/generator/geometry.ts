import type { Problem } from "../contract/problem.ts";
import { distance, dot, norm, subtract } from "../solver/vector.ts";
import { orthonormalBasis, split } from "./basis.ts";

/** The distance to the nearest point of minimizer + span(flatDirections). */
export function distanceToMinimizers(problem: Problem, x: Float64Array): number {
  return norm(split(subtract(x, problem.minimizer), orthonormalBasis(problem.flatDirections)).rest);
}

/** 1.25·‖x0 − x*‖ rounded up to a power of two, which hides the distance; 1 where x0 is the minimizer. */
export function radiusHint(problem: Problem): number {
  const reach = 1.25 * distance(problem.x0, problem.minimizer);
  let radius = 1;
  while (radius < reach) radius *= 2;
  while (reach > 0 && radius / 2 >= reach && radius < Infinity) radius /= 2;
  return radius;
}

/** The most by which x violates any constraint: 0 if it is feasible, Infinity if a constraint is NaN. */
export function violation(problem: Problem, x: Float64Array): number {
  let worst = 0;
  if (problem.bounds) {
    const { lower, upper } = problem.bounds;
    for (let i = 0; i < x.length; i++) worst = Math.max(worst, lower[i] - x[i], x[i] - upper[i]);
  }
  for (const { a, b } of problem.equalities) worst = Math.max(worst, Math.abs(dot(a, x) - b));
  for (const { a, b } of problem.inequalities) worst = Math.max(worst, dot(a, x) - b);
  for (const constraint of problem.constraints) worst = Math.max(worst, constraint(x).f);
  return Number.isNaN(worst) ? Infinity : worst;
}

/** The nearest point within the bounds. */
export function withinBounds({ bounds }: Problem, x: Float64Array): Float64Array {
  return bounds ? x.map((xi, i) => Math.min(Math.max(xi, bounds.lower[i]), bounds.upper[i])) : x;
}
