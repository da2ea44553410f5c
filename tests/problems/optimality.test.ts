import loadHighs from "highs";
import { expect, test } from "vitest";
import { constraintKinds, type Problem } from "../../harness/contract/problem.ts";
import { addScaled, dot, subtract } from "../../harness/solver/vector.ts";
import { bundled, instance, sizesOf, suite, variantOf } from "./bundled.ts";

const highs = await loadHighs();
const PROVEN = -1e-6;

/**
 * A lower bound on f − f* over the feasible x* + d with |d_i| ≤ 1, from the oracle alone: HiGHS minimizes a
 * model made of cuts, each taken a hair from x* in the direction where the last model fell most. It reaches 0
 * just when the optimality conditions hold at x*, which for a convex problem proves the optimum.
 */
function lowerBound(problem: Problem) {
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

test.each(bundled.filter(({ convex }) => convex))("the optimum of $id is proven", (definition) => {
  expect(definition.optimum).toBe("proven");
  for (const n of sizesOf(definition, [5, 10, 15])) {
    expect(lowerBound(instance(definition.id, n)), `n = ${n}`).toBeGreaterThanOrEqual(PROVEN);
  }
});

test.each(suite("constrained"))(
  "$id keeps its optimum in variants, and every kind of its constraints binds",
  (definition) => {
    const problem = instance(definition.id, sizesOf(definition, [7])[0]);
    for (const variant of [1, 2])
      expect(lowerBound(variantOf(problem, variant, definition.id))).toBeGreaterThanOrEqual(PROVEN);

    const without = {
      bounds: { bounds: undefined },
      linear: { equalities: [], inequalities: [] },
      functional: { constraints: [] },
    };
    for (const kind of constraintKinds(problem))
      expect(lowerBound({ ...problem, ...without[kind] }), kind).toBeLessThan(-1e-3);
  },
);

test("a point that is nearly the minimizer is not proven optimal", () => {
  const problem = instance("Steiner2", 12);
  const minimizer = problem.minimizer.with(1, problem.minimizer[1] + 1e-4);
  expect(lowerBound({ ...problem, minimizer, optimalValue: problem.value(minimizer) })).toBeLessThan(
    10 * PROVEN,
  );
});

// Each link is −u + max λ·q over ¼ ≤ λ ≤ 15/4, so any such λ gives the lower bound min_x Σ (−x_i + λ_i·q_i).
test.each([5, 6, 7, 8, 10, 15, 50, 51, 1000, 9999, 10_000])(
  "ChainedMifflin2 meets its dual bound at n = %i",
  (n) => {
    const { minimizer, optimalValue } = instance("ChainedMifflin2", n);
    let exact = 0;
    let previous = 0;
    let dual = 0;
    for (let i = 0; i < n - 1; i++) {
      exact = 1 / (2 * minimizer[i]) - exact;
      const multiplier = Math.min(Math.max(exact, 0.25), 3.75);
      dual -= multiplier + 1 / (4 * (previous + multiplier));
      previous = multiplier;
    }
    expect(Math.abs(dual / optimalValue - 1)).toBeLessThan(1e-11);
  },
);

test("ShellDual's best known value is only a local minimum", () => {
  const problem = instance("ShellDual", 15);
  for (const t of [1e3, 1e5]) {
    const x = new Float64Array(15).with(13, 19 * t * t);
    x.set([6, -4, 3, -5, 4].map((y) => t * y));
    expect(problem.value(x)).toBe(-26 * t * t + 900 * t);
  }
  expect(problem.bestKnown).toBe(true);
});
