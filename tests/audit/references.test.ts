import { expect, test } from "vitest";
import { referenceFlaw } from "../../harness/audit/references.ts";

/** x, for x ≥ 1. */
function flawOf(reference, data = {}) {
  const evaluate = ([x]) => ({ f: x, g: [1] });
  const create = () => ({ x0: [5], evaluate, bounds: { lower: [1], upper: [9] }, ...data });
  return referenceFlaw(
    { id: "P", dimension: 1, create },
    { n: 1, variant: 0, point: [1], value: 1, solvers: 2, agreeing: 2, ...reference },
    { seed: "seed", feasibility: 1e-6, slack: 0 },
  );
}

test("a stored reference must be needed, be feasible, and have its value", () => {
  expect(flawOf({})).toBeUndefined();
  expect(flawOf({ point: [1, 1] })).toBe("has a point of 2 coordinates");
  expect(flawOf({ value: 2 })).toBe("has the value 2, but its point gives 1");
  expect(flawOf({ point: [0], value: 0 })).toBe("has a point that violates a constraint by 1");
  expect(flawOf({}, { minimizer: [1], optimalValue: 1 })).toMatch(/^is not needed/);
});
