import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { auditContest, listContest, loadProblem, runContest } from "../../harness/index.ts";
import { PACKAGE_ROOT } from "../../harness/util/paths.ts";
import { folderWith, holdIn, pluginFiles, poisk, runOf, solverFiles } from "../support/harness.ts";

const problemFile = (id, extra = "") => `import { defineProblem } from "poisk";
  export default defineProblem({ id: "${id}", dimension: 1, ${extra}
    create: () => ({ x0: [2], minimizer: [0], optimalValue: 0, evaluate: ([x]) => ({ f: Math.abs(x), g: [Math.sign(x)] }) }) });`;

describe("a bad config is refused before anything is written", () => {
  const twin = {
    "plugins/twin/manifest.json": { apiVersion: 1, name: "Level", version: "1", entry: "s.js" },
    "plugins/twin/s.js": "",
  };
  test.each([
    [{ tolerence: 1 }, 'unknown key "tolerence". Did you mean "tolerance"?'],
    [{ budget: { second: 1 } }, 'budget: unknown key "second". Did you mean "seconds"?'],
    [{ budget: { nf: -5 } }, "budget.nf: Too small"],
    [{ budget: { ng: { perDimension: 0 } } }, "budget.ng.perDimension: Too small"],
    [{ budget: { nf: "500" } }, "budget.nf: expected number or object"],
    [{ dimensions: [1e6] }, "dimensions[0]: Too big"],
    [{ generator: { variants: 10_000 } }, "over the limit of 1,000,000 runs"],
    [{ solvers: ["builtin:levle"] }, 'Did you mean "builtin:level"?'],
    [{ solvers: ["plugin/*"] }, "matches no folder"],
    [{ solvers: ["plugins/*"] }, "No solver is left"],
    [{ problems: ["MAXX"] }, 'unknown problem or suite "MAXX". Did you mean "MAX'],
    [{ problems: ["mine/*.ts"] }, "matches no problem file"],
    [
      { solvers: [{ use: "builtin:r-algorithm", options: { dilaton: 3 } }] },
      'no option "dilaton". Did you mean "dilation"?',
    ],
    [
      { solvers: [{ use: "builtin:r-algorithm", options: { dilation: 1 } }] },
      "options.dilation must be > 1, but is 1",
    ],
    [{ solvers: [{ use: "builtin:level", name: "../x" }] }, "solvers[0].name: use letters"],
    [
      {
        solvers: [
          { use: "builtin:bfgs", name: "level" },
          { use: "plugins/*", name: "Level" },
        ],
      },
      'duplicate solver name "Level"',
      twin,
    ],
    [{}, 'Duplicate problem id "CB2"', { "problems/again.ts": problemFile("CB2") }],
    [{}, 'unknown key "convexx"', { "problems/typo.ts": problemFile("Typo", "convexx: true,") }],
    [{}, "problems/syntax.ts, line 2: ", { "problems/syntax.ts": "\nlet = = 1;" }],
    [{}, "has no default export", { "problems/helper.ts": "export const a = 1;" }],
    ['{ "name": "a",\n}', "line 2, column 1"],
    [Buffer.from('{"name": "\xcf\xee"}', "latin1"), "Save it as UTF-8"],
    [" ".repeat(2 << 20), "over the limit of 1 MiB"],
  ])("case %#", async (config, message, files = {}) => {
    const directory = folderWith({ "contest.config.json": config, ...files });
    await expect(runContest(undefined, { directory })).rejects.toMatchObject({
      name: "PoiskError",
      message: expect.stringContaining(message),
    });
    expect(existsSync(join(directory, "reports"))).toBe(false);
  });
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16, big-endian", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["UTF-16 without a mark", (text) => Buffer.from(text, "utf16le")],
])("manifests and configs are read in %s, with CRLF", async (_, encode) => {
  const saved = (json) => encode(JSON.stringify(json, null, 2).replaceAll("\n", "\r\n"));
  const directory = folderWith({
    "c.json": saved({ solvers: ["мои решения\\*"] }),
    "мои решения/a/manifest.json": saved({ apiVersion: 1, name: "спуск", version: "1", entry: "solver.js" }),
    "мои решения/a/solver.js": "export function solve() {}",
  });
  expect((await listContest(join(directory, "c.json"))).solvers.map(({ name }) => name)).toEqual(["спуск"]);
});

test.each([{}, { "package.json": { type: "module" } }])(
  'a TypeScript config finds "poisk" anywhere, beside %j',
  async (files) => {
    const config =
      'import { defineConfig } from "poisk"; const solvers: string[] = ["builtin:bfgs"]; export default defineConfig({ solvers });';
    const directory = folderWith({
      ...files,
      "contest.config.ts": config,
      "empty.ts": "export const a = 1;",
    });
    expect(
      JSON.parse((await poisk(["list", "--json"], directory)).stdout).solvers.map(({ name }) => name),
    ).toEqual(["bfgs"]);
    expect((await poisk(["list", "--config", "empty.ts"], directory)).stderr).toContain(
      "has no default export",
    );
  },
);

test("a broken or escaping plugin is rejected by name, and the contest goes on", async () => {
  const importing = (name, specifier, manifest?) =>
    pluginFiles(name, `export * from ${JSON.stringify(specifier)}; export function solve() {}`, manifest);
  const directory = folderWith({
    "outside.js": "export const secret = 1;",
    "node_modules/real/package.json": { name: "real" },
    "plugins/empty/readme.txt": "",
    "plugins/not-json/manifest.json": "{",
    ...solverFiles("good", "oracle.value(x0);"),
    ...solverFiles("typo", "", { need: ["radius"] }),
    ...solverFiles("future", "", { apiVersion: 2 }),
    ...solverFiles("both", "", { command: ["sh"] }),
    ...solverFiles("bad-default", "", { options: { step: { type: "number", default: "big" } } }),
    ...solverFiles("bad-schema", "", { options: { step: { type: "numbr" } } }),
    ...solverFiles("syntax", "let = = 1;"),
    "plugins/entry-out/manifest.json": {
      apiVersion: 1,
      name: "entry-out",
      version: "1",
      entry: "../../outside.js",
    },
    ...importing("relative", "../../outside.js"),
    ...importing("absolute", join(PACKAGE_ROOT, "problems/paper/CB2.ts")),
    ...importing("library", "poisk"),
    ...importing("through-package", "real/../../outside.js"),
    ...importing("url", "file:///outside.js"),
    ...importing("uninstalled", "no-such-package"),
    ...importing("linked-package", "alias"),
    "plugins/linked-package/node_modules/.keep": "",
    ...importing("hidden-link", "./node_modules/link.js"),
    "plugins/hidden-link/node_modules/.keep": "",
    ...solverFiles("link", ""),
  });
  symlinkSync(join(directory, "outside.js"), join(directory, "plugins/link/data.js"));
  symlinkSync(join(directory, "outside.js"), join(directory, "plugins/hidden-link/node_modules/link.js"));
  symlinkSync(
    join(directory, "node_modules/real"),
    join(directory, "plugins/linked-package/node_modules/alias"),
  );
  const { contest, runs } = await holdIn(directory, { isolation: "process" });
  const reasons = {
    empty: "holds no manifest.json",
    "not-json": "manifest.json is not valid JSON",
    typo: 'Did you mean "needs"?',
    future: "apiVersion",
    both: 'either "entry" or "command"',
    "bad-default": "options.step must be number",
    "bad-schema": "options.step has no usable JSON Schema",
    syntax: "solver.js, line 2",
    "entry-out": "stays inside the folder",
    relative: "leaves the folder",
    absolute: "leaves the folder",
    library: 'cannot import "poisk"',
    "through-package": "cannot import",
    url: "cannot import",
    uninstalled: "npm install no-such-package",
    "linked-package": "leaves the folder",
    "hidden-link": "Could not resolve",
    link: "data.js is a link that leaves the folder",
  };
  expect(Object.fromEntries(contest.rejected.map(({ name, reason }) => [name, reason]))).toEqual(
    Object.fromEntries(
      Object.entries(reasons).map(([name, reason]) => [name, expect.stringContaining(reason)]),
    ),
  );
  expect(runs.map(({ solver }) => solver)).toEqual(["good"]);
});

test("compiling a plugin quotes no file from outside its folder", async () => {
  const planted = join(folderWith({ "planted.txt": "abcdef0123456789" }), "planted.txt");
  const solve = "export function solve() {}\n";
  const directory = folderWith({
    ...pluginFiles("map", `${solve}//# sourceMappingURL=${pathToFileURL(planted)}`),
    ...pluginFiles("scope", `import "./node_modules/a.js"; ${solve}`),
    "plugins/scope/node_modules/a.js": "",
    ...pluginFiles("package", `import "a"; ${solve}`),
    "plugins/package/node_modules/a/index.js": "",
    ...pluginFiles("pattern", `export const load = (name) => import(\`../\${name}\`); ${solve}`),
  });
  symlinkSync(planted, join(directory, "plugins/scope/node_modules/package.json"));
  symlinkSync(planted, join(directory, "plugins/package/node_modules/a/package.json"));
  const { contest } = await holdIn(directory, { isolation: "none" });
  expect(contest.config.solvers).toEqual(["map"]);
  expect(JSON.stringify(contest.rejected)).not.toContain("abcdef");
});

test("a plugin's packages, in their own versions, and its data files travel with it", async () => {
  const npmPackage = (path, source, json = {}) => ({
    [`${path}/package.json`]: { main: "index.js", ...json },
    [`${path}/index.js`]: source,
  });
  const source = `import { readFileSync } from "node:fs"; import { norm } from "poisk/solver";
    import outer from "outer"; import shared from "shared"; import { seven } from "./lib/seven.ts";
    const data: string = readFileSync(new URL("data.txt", import.meta.url), "utf8");
    export function solve(oracle: any) { for (let i = 0; i < outer + shared + seven + Number(data) + norm([3, 4]); i++) oracle.value([0, 0]); }`;
  const directory = folderWith({
    ...pluginFiles("rich", source, { entry: "solver.ts" }),
    "plugins/rich/data.txt": "30",
    "plugins/rich/lib/seven.ts": "export const seven: number = 7;",
    ...npmPackage("node_modules/outer", 'module.exports = 100 * require("shared");', {
      dependencies: { shared: "2" },
    }),
    ...npmPackage("node_modules/shared", "module.exports = 2;"),
    ...npmPackage("plugins/rich/node_modules/shared", "export default 1;", { type: "module" }),
  });
  const { runs, directory: out } = await holdIn(directory, {}, { out: join(folderWith(), "far away") });
  expect(runs[0]).toMatchObject({ status: "finished", stop: { nf: 243 } });
  expect(await auditContest(out, { rerun: true, isolation: "process" })).toMatchObject({
    passed: true,
    reruns: { confirmed: 1 },
  });
});

test("one folder is one entrant, unless it is given another name", async () => {
  const directory = folderWith(
    solverFiles("steps", "for (let i = 0; i < context.options.calls; i++) oracle.value(x0);", {
      options: { calls: { type: "integer", default: 2 } },
    }),
  );
  const solvers = [
    "plugins/*",
    "plugins/steps/",
    { use: "./plugins/steps", name: "steps-5", options: { calls: 5 } },
  ];
  const { runs } = await holdIn(directory, { solvers, isolation: "none" });
  expect([runs.length, runOf(runs, "steps").stop.nf, runOf(runs, "steps-5").stop.nf]).toEqual([2, 2, 5]);
});

test("a problem file is found under problems/, or by a glob, and makes groups of its suite", async () => {
  const directory = folderWith({
    "problems/mine/A.ts": problemFile("A"),
    "problems/_helper.ts": "",
    "problems/B.js": problemFile("B"),
    "extra/C.ts": problemFile("C"),
  });
  const { runs } = await holdIn(directory, {
    solvers: ["builtin:bfgs"],
    problems: ["mine", "B", "extra/*.ts", "A"],
  });
  expect(runs.map(({ problem, group }) => `${problem} ${group}`).sort()).toEqual([
    "A mine: other fixed n",
    "B local: other fixed n",
    "C extra: other fixed n",
  ]);
});

test("a problem file may import a package, which is archived with it", async () => {
  const directory = folderWith({
    "node_modules/weights/package.json": { main: "index.js" },
    "node_modules/weights/index.js": "module.exports = 3;",
    "problems/Heavy.ts": `import weight from "weights"; ${problemFile("Heavy").replace("x0: [2]", "x0: [weight]")}`,
  });
  const { runs, directory: out } = await holdIn(directory, {
    solvers: ["builtin:bfgs"],
    problems: ["Heavy"],
    budget: { nf: 1 },
  });
  expect(runs[0].stop.fError).toBe(3);
  expect((await auditContest(out, { isolation: "process" })).findings).toEqual([]);
});

test("loadProblem gives a problem at a size that it offers", async () => {
  const { n, x0, optimalValue, evaluate } = await loadProblem("MAXQ", 5);
  expect([n, [...x0], optimalValue]).toEqual([5, [1, 2, -3, -4, -5], 0]);
  expect(evaluate([...x0])).toEqual({ f: 25, g: Float64Array.of(0, 0, 0, 0, -10) });
  expect(() => evaluate([1])).toThrow("5 coordinates");
  expect((await loadProblem("Shor")).n).toBe(5);
  await expect(loadProblem("MAXQ")).rejects.toThrow("n ≥ 1");
  await expect(loadProblem("CB2", 3)).rejects.toThrow("n = 2");
  await expect(loadProblem("cb2")).rejects.toThrow('Did you mean "CB2"?');
});
