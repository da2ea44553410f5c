import loadHighs from "highs";
import type { Problem } from "../../harness/contract/problem.ts";
import { addScaled, dot, subtract } from "../../harness/solver/vector.ts";

const highs = await loadHighs();
export const PROVEN = -1e-6;

/**
 * A lower bound on f − f* over the feasible x* + d with |d_i| ≤ 1, from the oracle alone: HiGHS minimizes a
 * model made of cuts, each taken a hair from x* in the direction where the last model fell most. It reaches 0
 * just when the optimality conditions hold at x*, which for a convex problem proves the optimum.
 */
export function lowerBound(problem: Problem) {
  const { n, minimizer, bounds } = problem;
  const terms = (a: Float64Array) =>
    Array.from(a, (ai, i) => `${ai < 0 ? "-" : "+"} ${Math.abs(ai)} d${i}`).join(" ");
  const rows = [
    ...problem.equalities.map(({ a, b }) => `${terms(a)} = ${b - dot(a, minimizer)}`),
    ...problem.inequalities.map(({ a, b }) => `${terms(a)} <= ${b - dot(a, minimizer)}`),
  ];
  const box = Array.from(minimizer, (centre, i) => {
    const [lower, upper] = bounds ? [bounds.lower[i] - centre, bounds.upper[i] - centre] : [-1, 1];
    return `${Math.max(-1, lower)} <= d${i} <= ${Math.min(1, upper)}`;
  });

  let d = new Float64Array(n);
  let bound = -Infinity;
  for (let round = 0, previous = ""; round < 400 && bound < PROVEN && d.join() !== previous; round++) {
    previous = d.join();
    const x = addScaled(minimizer, 1e-9, d);
    const cut = (evaluate: Problem["evaluate"], height: string, level: number) => {
      const { f, g } = evaluate(x);
      return `${terms(g)} ${height} <= ${level - f + dot(g, subtract(x, minimizer))}`;
    };
    rows.push(
      cut(problem.evaluate, "- t", problem.optimalValue),
      ...problem.constraints.map((c) => cut(c, "", 0)),
    );
    const result = highs.solve(
      ["Minimize", "t", "Subject To", ...new Set(rows), "Bounds", "t free", ...box, "End"].join("\n"),
    );
    if (result.Status !== "Optimal") throw new Error(result.Status);
    bound = result.ObjectiveValue;
    d = d.map((_, i) => result.Columns[`d${i}`].Primal);
  }
  return bound;
}
