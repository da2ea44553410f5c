import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRandom } from "../../harness/util/random.ts";

type Answer = (x: Float64Array) => { f: number; g: number[] };

/** Runs a plugin on a bare function, and throws where the referee would end the run. */
async function run(name: string, answer: Answer, x0: number[], calls = 2000, overrides = {}) {
  const { solve } = await import(`../../plugins/${name}/solver.ts`);
  const manifest = JSON.parse(
    readFileSync(new URL(`../../plugins/${name}/manifest.json`, import.meta.url), "utf8"),
  );
  const options = { ...overrides };
  for (const [key, schema] of Object.entries<{ default: number }>(manifest.options))
    options[key] ??= schema.default;
  let used = 0;
  const evaluate = (x: Float64Array) => {
    if (++used > calls) throw new Error("over budget");
    if (x.length !== x0.length || !x.every(Number.isFinite)) throw new Error("invalid call");
    const { f, g } = answer(x);
    return { f, g: Float64Array.from(g) };
  };
  const budget = { nf: calls + 5, ng: calls, tolerance: 1e-4, feasibility: 1e-6 };
  const oracle = { n: x0.length, radius: 16, evaluate, equalities: [], inequalities: [], m: 0 };
  const x = solve(oracle, Float64Array.from(x0), budget, { options });
  expect(x.every(Number.isFinite)).toBe(true);
  return { x: [...x], used };
}

/** scale·‖x − 1‖₁ */
const cone =
  (scale = 1): Answer =>
  (x) => ({
    f: scale * x.reduce((sum, value) => sum + Math.abs(value - 1), 0),
    g: Array.from(x, (value) => (value < 1 ? -scale : scale)),
  });

describe.each(["quadratic-bundle", "proximal-bundle", "bfgs", "subgradient"])("%s", (name) => {
  test("solves a problem in one variable", async () => {
    expect((await run(name, cone(), [-6.3])).x[0]).toBeCloseTo(1, 4);
  });

  test("stays at a start whose subgradient is 0", async () => {
    expect(await run(name, () => ({ f: 3, g: [0, 0] }), [1, 2])).toEqual({ x: [1, 2], used: 1 });
  });

  test.each([1, 2, 3, 7])("returns within a budget of %i", async (calls) => {
    expect((await run(name, cone(), [5, -4, 9], calls)).used).toBe(calls);
  });

  test("backs away from a region where f overflows", async () => {
    let overflows = 0;
    const walled: Answer = (x) => {
      if (x[0] <= 1.01) return cone()(x);
      overflows++;
      return { f: Infinity, g: [Infinity, -Infinity] };
    };
    const { f } = cone()(Float64Array.from((await run(name, walled, [-3.3, 0.4])).x));
    expect(overflows).toBeGreaterThan(0);
    // The subgradient method's steps add up to a fixed length, and it spends much of that on the wall.
    expect(f).toBeLessThan(name === "subgradient" ? 0.5 : 1e-3);
  });

  test("gives up on a start where f overflows", async () => {
    expect((await run(name, () => ({ f: Infinity, g: [Infinity, 0] }), [1, 2])).x).toEqual([1, 2]);
  });

  test("stays finite on a function with no minimum", async () => {
    expect((await run(name, (x) => ({ f: x[0], g: [1, 0] }), [0, 0])).x[0]).toBeLessThan(-10);
  });

  test("makes only valid calls whatever the answers", async () => {
    const values = fc.array(fc.double({ noNaN: true }), { minLength: 1, maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(values, fc.nat(), async (pool, seed) => {
        const random = createRandom(seed.toString(16).padEnd(32, "9e3779b9"));
        const draw = () => (random() < 0.5 ? random() - 0.5 : pool[Math.floor(random() * pool.length)]);
        await run(name, () => ({ f: Math.max(draw(), -1e308), g: [draw(), draw(), draw()] }), [1, 2, 3], 200);
      }),
      { numRuns: 200 },
    );
  });
});

test("quadratic-bundle takes a function whose squared subgradients overflow", async () => {
  const { x } = await run("quadratic-bundle", cone(1e200), [5.5, -4, 9]);
  for (const value of x) expect(value).toBeCloseTo(1, 8);
});

test.each([
  ["proximal-bundle", { bundleSize: 3 }],
  ["quadratic-bundle", { storage: 0 }],
])("%s converges by aggregation with fewer cuts than variables", async (name, options) => {
  const { x } = await run(name, cone(), [5.5, -4, 9, 0.3, 2.2, -7.1, 3.9, 1.7], 20_000, options);
  expect(cone()(Float64Array.from(x)).f).toBeLessThan(1e-2);
});
