import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { auditContest } from "../../harness/index.ts";
import { fingerprints, folderWith, holdIn, pluginFiles, runOf, solverFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";

const MINIMIZER = "[1.139037651992663, 0.8995599383953929]";
const TWO_CALLS = "oracle.value(x0); oracle.evaluate(x0);";

/** Name, body, then the status, nf and ng that it must end with. */
const ENDLESS = [
  ["loops", `${TWO_CALLS} for (;;);`, "time-limit", 2, 1],
  ["loops-later", `await null; oracle.value(${MINIMIZER}); for (;;);`, "time-limit", 1, 0],
  ["never-settles", `${TWO_CALLS} await new Promise(() => {});`, "time-limit", 2, 1],
] as const;
const FIELD = [
  ["throws", `oracle.value(${MINIMIZER}); throw new TypeError("gave up");`, "crashed", 1, 0],
  ["throws-null", "throw null;", "crashed", 0, 0],
  [
    "throws-later",
    `${TWO_CALLS} setTimeout(() => { throw new Error("late"); }); await new Promise(() => {});`,
    "crashed",
    2,
    1,
  ],
  ["exits", `${TWO_CALLS} process.exit(0);`, "crashed", 2, 1],
  ["swallows", "for (;;) try { oracle.value(x0); } catch {}", "call-limit", 50, 0],
  [
    "sends-nan",
    `${TWO_CALLS} try { oracle.value([1, NaN]); } catch {} oracle.value(${MINIMIZER});`,
    "invalid-call",
    3,
    1,
  ],
  ["wrong-length", "oracle.evaluate([1, 2, 3]);", "invalid-call", 1, 1],
  ["returns-junk", `${TWO_CALLS} return { x: x0 };`, "invalid-call", 2, 1],
  [
    "mutates",
    "const x = [...x0]; oracle.evaluate(x0).g.fill(7); x0.fill(9); budget.nf = 0; if (oracle.evaluate(x).g[0] !== -2) throw 1; x.fill(0);",
    "finished",
    2,
    2,
  ],
  [
    "fills-heap",
    `${TWO_CALLS} const all = []; for (;;) all.push(new Array(1e5).fill(0.5));`,
    "memory-limit",
    2,
    1,
  ],
  ["floods", `for (let i = 0; i < 2e4; i++) console.log("x".repeat(1000)); ${TWO_CALLS}`, "finished", 2, 1],
  [
    "patches",
    `${TWO_CALLS} Math.sqrt = Math.max = Math.abs = () => 0; performance.now = () => 0;`,
    "finished",
    2,
    1,
  ],
  [
    "peeks",
    "if (oracle.radius !== undefined || oracle.optimalValue !== undefined || /CB2|poisk-1994/.test(JSON.stringify([oracle, budget, context]))) throw 1;",
    "finished",
    0,
    0,
  ],
] as const;

/** Holds `field` beside an honest solver, whose run must be the one that it makes alone. */
async function holdField(field, isolation, seconds, more = {}) {
  const directory = folderWith(Object.assign(more, ...field.map(([name, body]) => solverFiles(name, body))));
  const budget = { nf: 50, seconds, memoryMiB: 128 };
  const result = await holdIn(directory, {
    solvers: ["plugins/*", "builtin:bfgs"],
    isolation,
    budget,
    trace: "full",
  });
  const alone = await holdIn(directory, { solvers: ["builtin:bfgs"], budget });
  const ends = field
    .map(([name]) => runOf(result.runs, name))
    .map(({ solver, status, stop }) => [solver, status, stop.nf, stop.ng]);
  expect(ends).toEqual(field.map(([name, , ...end]) => [name, ...end]));
  expect(result.contest.isolation).toBe(isolation);
  expect(fingerprints([runOf(result.runs, "bfgs")])).toEqual(fingerprints(alone.runs));
  // A solver in the referee's own thread can spoil its own rows, which the audit then reports.
  const { findings } = await auditContest(result.directory);
  expect(findings.filter(({ subject }) => isolation !== "none" || !subject.startsWith("patches/"))).toEqual(
    [],
  );
  return result;
}

describe.for(["none", "process", "sandbox"] as const)("under the isolation %s", (isolation) => {
  test("time ends a solver that never does, and a target reached before stands", async (context) => {
    if (isolation === "sandbox") need(context, "bubblewrap");
    const { runs } = await holdField(ENDLESS, isolation, 1.5);
    expect(ENDLESS.map(([name]) => runOf(runs, name).target?.nf)).toEqual([undefined, 1, undefined]);
  });

  test("misbehaving solvers get their status and exact counts, and touch no other run", async (context) => {
    if (isolation === "sandbox") need(context, "bubblewrap");
    const { runs, directory: out } = await holdField(FIELD, isolation, 60, {
      ...pluginFiles("throws-on-load", 'throw new Error("no luck");'),
      ...pluginFiles("no-solve", "export const other = 1;"),
    });
    expect(FIELD.map(([name]) => name).filter((name) => runOf(runs, name).target)).toEqual(["throws"]);
    expect(
      new Set(["throws-later", "exits", "floods", "fills-heap"].map((name) => runOf(runs, name).digest)).size,
    ).toBe(1);
    expect(runOf(runs, "mutates").stop.fError).toBeCloseTo(5.41 - 1.952224493870659, 12);
    expect(runOf(runs, "sends-nan").message).toContain("x[1] = NaN");
    expect(runOf(runs, "throws").message).toBe("TypeError: gave up");
    expect(runOf(runs, "throws-on-load")).toMatchObject({ status: "crashed", message: "Error: no luck" });
    expect(runOf(runs, "no-solve").message).toContain('no function "solve"');

    const log = (name) => readFileSync(join(out, "logs", name, "CB2-n2-v0.log"), "utf8");
    expect(log("throws")).toMatch(/at .*solve.* \(solver\.js:2:\d+\)/);
    expect(log("floods").length).toBeLessThan(66_000);
    expect(log("floods")).toContain("the rest was dropped");
  });

  test("no state outlives a run, and random streams follow the seed and the run", async (context) => {
    if (isolation === "sandbox") need(context, "bubblewrap");
    const keeps = `let runs = 0; const atLoad = Math.random();
      export function solve(oracle, x0, budget, { random }) {
        globalThis.kept = (globalThis.kept ?? 0) + 1;
        for (let i = ++runs + globalThis.kept; i > 0; i--) oracle.value([atLoad + random(), Math.random()]);
      }`;
    const directory = folderWith(pluginFiles("keeps", keeps));
    const hold = async (config) =>
      (await holdIn(directory, { problems: ["CB2", "CB3", "DEM"], ...config }, { jobs: 1 })).runs;
    const runs = await hold({ isolation });
    expect(runs.map(({ stop }) => stop.nf)).toEqual([2, 2, 2]);
    expect(new Set(runs.map(({ stop }) => stop.xError)).size).toBe(3);
    expect(fingerprints(await hold({ isolation: "none", problems: ["DEM", "CB3", "CB2"] }))).toEqual(
      fingerprints(runs),
    );
    expect(fingerprints(await hold({ isolation, seed: "other" }))).not.toEqual(fingerprints(runs));
  });
});

test("a thread stopped in the middle of its calls leaves a record that its trace bears out", async () => {
  const directory = folderWith(
    solverFiles("spins", "for (let i = 0; i < 9000; i++) oracle.value([1 + 9 / (1 + i), 1]); for (;;);"),
  );
  const { runs, directory: out } = await holdIn(directory, {
    isolation: "none",
    budget: { nf: 1e6, seconds: 1 },
    trace: "full",
  });
  expect(runs[0]).toMatchObject({ status: "time-limit", stop: { nf: 9000 } });
  expect((await auditContest(out)).findings).toEqual([]);
});

test("loading is not charged, and a declared hint arrives", async () => {
  const source = `await new Promise((done) => setTimeout(done, 1500));
    export function solve(oracle) { oracle.value([oracle.radius, oracle.optimalValue]); }`;
  const directory = folderWith(pluginFiles("slow-start", source, { needs: ["radius", "optimalValue"] }));
  for (const isolation of ["none", "process"] as const) {
    const { runs } = await holdIn(directory, { isolation, problems: ["DEM"], budget: { seconds: 1 } });
    // DEM starts √17 from (0, −3): the radius is 8, and the point (8, −3) lies 8 from there.
    expect(runs[0]).toMatchObject({ status: "finished", stop: { xError: 8 } });
  }
});

test("memorized minimizers win stage one and solve nothing in stage two", async () => {
  const body = `const n = oracle.n;
    const known = [${MINIMIZER}, [0, -3], [1.2, 2.4], [1, 0], [Math.SQRT1_2, Math.SQRT1_2], [0, 1, 2, -1],
      ...[0, 1, 1 / n].map((value) => Array(n).fill(value))];
    for (const x of known) if (x.length === n) oracle.value(x);`;
  const config = {
    problems: ["paper"],
    dimensions: [5],
    generator: { variants: 2 },
    isolation: "none",
  } as const;
  const { ranking } = await holdIn(folderWith(solverFiles("memory", body)), config);
  expect(ranking.stages.map(({ solvers }) => [solvers[0].solved, solvers[0].total])).toEqual([
    [16, 17],
    [0, 34],
  ]);
});
