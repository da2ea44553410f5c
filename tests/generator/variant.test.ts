import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Problem } from "../../harness/contract/problem.ts";
import { radiusHint, violation } from "../../harness/generator/geometry.ts";
import { instantiate } from "../../harness/generator/instance.ts";
import { addScaled, distance, dot, norm, scaled, subtract } from "../../harness/solver/vector.ts";
import { variantOf } from "../problems/bundled.ts";
import { corner } from "./samples.ts";

const box = (n: number) => ({
  lower: Array(n).fill(1),
  upper: Array.from({ length: n }, (_, i) => (i % 2 ? Infinity : 3 + i)),
});
const axis = (n: number, i: number) => new Float64Array(n).with(i, 1);

/** A variant taken apart from outside: a spy in the problem shows where each point lands. */
function dissect(n: number, variant: number, seed: number, changes = {}, range?: [number, number]) {
  let seen = new Float64Array(n);
  const original = instantiate(corner(changes), n);
  const spy = (x: Float64Array) => {
    seen = x.slice();
    return original.value(x);
  };
  const problem = variantOf({ ...original, value: spy }, variant, seed, range);
  const inner = (x: Float64Array) => {
    problem.value(x);
    return seen;
  };
  const column = (i: number) =>
    subtract(inner(addScaled(problem.minimizer, 1, axis(n, i))), original.minimizer);
  const columns = () => Array.from({ length: n }, (_, i) => column(i));
  return { original, problem, inner, column, columns };
}

/** By one-sided Jacobi rotations. */
function singularValues(columns: Float64Array[]) {
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let i = 0; i < columns.length; i++) {
      for (let j = 0; j < i; j++) {
        const [a, b] = [columns[i], columns[j]];
        const angle = Math.atan((2 * dot(a, b)) / (dot(a, a) - dot(b, b))) / 2 || 0;
        columns[i] = addScaled(scaled(Math.cos(angle), a), Math.sin(angle), b);
        columns[j] = addScaled(scaled(Math.cos(angle), b), -Math.sin(angle), a);
      }
    }
  }
  return columns.map(norm);
}

const sizes = fc.integer({ min: 1, max: 12 });
const variants = fc.integer({ min: 1, max: 4 });

test("odd-numbered variants are signed permutations", () => {
  fc.assert(
    fc.property(sizes, fc.constantFrom(1, 3), fc.nat(), (n, variant, seed) => {
      const { problem, columns } = dissect(n, variant, seed);
      const matrix = columns();
      const places = matrix.map((column) =>
        column.findIndex((entry) => Math.abs(Math.abs(entry) - 1) < 1e-12),
      );
      expect(places.toSorted((a, b) => a - b)).toEqual([...Array(n).keys()]);
      for (const column of matrix) expect(norm(column)).toBeCloseTo(1, 12);
      expect(problem.condition).toBe(1);
    }),
  );
});

test("even-numbered variants have just the condition number that they state, with or without bounds", () => {
  fc.assert(
    fc.property(sizes, fc.nat(), fc.boolean(), (n, seed, bounded) => {
      const { problem, columns } = dissect(n, 2, seed, bounded ? { bounds: box(n) } : {}, [3, 1000]);
      const values = singularValues(columns());
      expect(Math.max(...values) / Math.min(...values)).toBeCloseTo(problem.condition ?? 0, 8);
      expect(Math.max(...values) * Math.min(...values)).toBeCloseTo(1, 10);
      expect(problem.condition).toBeGreaterThanOrEqual(n === 1 ? 1 : 3);
      expect(problem.condition).toBeLessThanOrEqual(n === 1 ? 1 : 1000);
    }),
  );
});

test.each([50, 1000, 9999])(
  "a rotation at n = %i spreads a coordinate as a uniformly random one would",
  (n) => {
    const { column } = dissect(n, 2, 0, {}, [1, 1]);
    const sample = Array.from({ length: 40 }, (_, i) => column(i));
    for (const entries of sample) expect(entries.includes(0)).toBe(false);
    const fourthPowers = sample.reduce(
      (sum, entries) => entries.reduce((s, entry) => s + entry ** 4, sum),
      0,
    );
    expect((fourthPowers / sample.length) * ((n + 2) / 3)).toBeCloseTo(1, 0.7);
  },
);

test("scale, offset, disturbance and condition fill their ranges and stay in them", () => {
  const draws = Array.from({ length: 1000 }, (_, seed) => {
    const { original, problem, inner } = dissect(4, 2, seed);
    const start = inner(problem.x0);
    return {
      scale: Math.log10((problem.value(problem.x0) - problem.optimalValue) / original.value(start)),
      offset: problem.optimalValue,
      disturbance: distance(start, original.x0) / distance(original.x0, original.minimizer),
      condition: Math.log10(problem.condition ?? 0),
      start: problem.x0[0],
    };
  });
  const ranges = {
    scale: [-1, 1],
    offset: [-100, 100],
    disturbance: [0.1, 0.25],
    condition: [0, 2],
    start: [-5, 5],
  };
  for (const [name, [low, high]] of Object.entries(ranges)) {
    const shares = draws.map((draw) => (draw[name] - low) / (high - low)).sort((a, b) => a - b);
    expect(shares[0], name).toBeGreaterThanOrEqual(0);
    expect(shares[999], name).toBeLessThanOrEqual(1);
    shares.forEach((share, k) => {
      expect(Math.abs(share - k / 1000), name).toBeLessThan(0.06);
    });
  }
});

test("the start says nothing of the way to the minimizer, which lies within the radius", () => {
  let agreement = 0;
  for (let seed = 0; seed < 500; seed++) {
    const { problem } = dissect(10, 1 + (seed % 2), seed);
    const way = subtract(problem.minimizer, problem.x0);
    expect(1.25 * norm(way)).toBeLessThanOrEqual(radiusHint(problem));
    agreement += dot(way, problem.x0) / (norm(way) * norm(problem.x0)) / 500;
  }
  expect(Math.abs(agreement)).toBeLessThan(0.05);
});

test("a start on the minimizer is moved off it, even in a corner of the bounds", () => {
  fc.assert(
    fc.property(sizes, variants, fc.nat(), (n, variant, seed) => {
      const { original, problem, inner } = dissect(n, variant, seed, {
        x0: Array(n).fill(1),
        bounds: box(n),
      });
      expect(distance(inner(problem.x0), original.minimizer)).toBeGreaterThan(0.099);
    }),
  );
});

function constrained(n: number, bounded: boolean) {
  const ramp = Array.from({ length: n }, (_, i) => i + 1);
  return {
    bounds: bounded ? box(n) : undefined,
    equalities: [{ a: Array(n).fill(1), b: n }],
    inequalities: [{ a: ramp, b: n * n }],
    constraints: [(x: Float64Array) => ({ f: dot(x, x) - n, g: scaled(2, x) })],
  };
}

test("constraints keep their values, bounds stay bounds, and the start keeps within them", () => {
  const residuals = (problem: Problem, x: Float64Array) => [
    ...[...problem.equalities, ...problem.inequalities].map(({ a, b }) => dot(a, x) - b),
    problem.constraints[0](x).f,
  ];
  const inBox = (problem: Problem, x: Float64Array) =>
    violation({ ...problem, equalities: [], inequalities: [], constraints: [] }, x) === 0;
  fc.assert(
    fc.property(sizes, variants, fc.nat(), fc.boolean(), (n, variant, seed, bounded) => {
      const { original, problem, inner } = dissect(n, variant, seed, constrained(n, bounded));
      expect(problem.bounds !== undefined).toBe(bounded);
      expect(inBox(problem, problem.x0) && inBox(problem, problem.minimizer)).toBe(true);
      for (const step of [-7.1, -0.31, 0.31, 7.1]) {
        const x = addScaled(problem.x0, step, axis(n, seed % n));
        const expected = residuals(original, inner(x)).map((residual) => expect.closeTo(residual, 9));
        expect(residuals(problem, x)).toEqual(expected);
        // Rounding may put a start that rests on a bound just outside the original one.
        const nudged = addScaled(inner(x), 1e-12, subtract(Array(n).fill(2), inner(x)));
        expect(inBox(problem, x)).toBe(inBox(original, nudged));
      }
    }),
  );
});

test("the minimizer gives the optimal value to the last bit, and calls leave x and earlier answers alone", () => {
  fc.assert(
    fc.property(sizes, variants, fc.nat(), (n, variant, seed) => {
      const { problem } = dissect(n, variant, seed);
      const x = problem.x0.slice();
      const first = problem.evaluate(x);
      const kept = structuredClone(first);
      expect(problem.evaluate(problem.minimizer).f).toBe(problem.optimalValue);
      expect(x).toEqual(problem.x0);
      expect(first).toEqual(kept);
    }),
  );
});

// Stored contests replay only while these stand. A change here needs a new format version.
test.each([
  [1, 1, false, "13.830453111910131 24.242317499755757 a6a52cfd13f076c8"],
  [3, 1, false, "13.668183350684544 19.05144143128799 c170e8ca60ea66a8"],
  [3, 2, false, "-97.88112770630445 -95.66546438773075 d98264020bb36fe4"],
  [4, 2, true, "62.439514657800146 65.89304219811363 eb5c4bb4d836f7c2"],
  [50, 4, false, "-38.11028683430162 5420.05055112179 38768247f7fd82f3"],
  [1000, 2, false, "-16.549797247302195 2277237.2721391837 588d07b14930a1a2"],
])("the bits of n = %i, variant %i, bounded %s never change", (n, variant, bounded, pinned) => {
  const problem = variantOf(instantiate(corner(constrained(n, bounded)), n), variant, "pinned");
  const { x0, minimizer, optimalValue, condition, bounds, equalities, inequalities } = problem;
  const answers = [problem.evaluate(x0), problem.constraints[0](x0)];
  const all = JSON.stringify([x0, minimizer, condition, bounds, equalities, inequalities, answers]);
  expect(
    `${optimalValue} ${answers[0].f} ${createHash("sha256").update(all).digest("hex").slice(0, 16)}`,
  ).toBe(pinned);
});
