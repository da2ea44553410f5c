import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readManifest } from "../../harness/discovery/plugin.ts";
import { createPlugin } from "../../harness/index.ts";
import { LANGUAGE_NAMES } from "../../harness/languages/names.ts";
import { optionTypes } from "../../harness/scaffold/option-types.ts";
import { generatedFiles } from "../../scripts/generated.ts";
import { folderWith, pluginFiles, poisk, solverFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";

test("init, new, check, run and audit --rerun pass in the sandbox, in every language", async (context) => {
  need(context, "bubblewrap", "Python", "a C compiler", "a Fortran compiler", "Octave", "R");
  const parent = folderWith();
  const directory = join(parent, "my contest");
  expect((await poisk(["init", "my contest"], parent)).code).toBe(0);
  const config = { isolation: "sandbox", budget: { nf: 400 }, generator: { variants: 0 } };
  writeFileSync(join(directory, "small.json"), JSON.stringify(config));
  const plugins = LANGUAGE_NAMES.map((language) => `plugins/in-${language}`);
  await Promise.all(
    LANGUAGE_NAMES.map(async (language, i) => {
      const { stdout } = await poisk(["new", `in-${language}`, "--lang", language], directory);
      expect(stdout).toContain(`Wrote ${plugins[i]}. Try it:`);
      const { $schema } = JSON.parse(readFileSync(join(directory, plugins[i], "manifest.json"), "utf8"));
      expect(existsSync(join(directory, plugins[i], $schema))).toBe(true);
      expect(existsSync(join(directory, plugins[i], "solver"))).toBe(false);
    }),
  );
  // What an author built by hand, perhaps for another machine, must not be what runs.
  execFileSync("make", { cwd: join(directory, "plugins/in-fortran") });
  for (const stale of ["in-c/solver", "in-fortran/solver", "in-fortran/poisk.mod"])
    writeFileSync(join(directory, "plugins", stale), "not for this machine");

  for (const plugin of plugins)
    expect(await poisk(["check", plugin, "--config", "small.json"], directory)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("ok    repeats itself"),
    });
  const flags = ["--config", "small.json", "--problems", "CB2", "--out", "held"];
  const { stdout } = await poisk(["run", "--solvers", plugins.join(), ...flags, "--json"], directory);
  expect(JSON.parse(stdout).stages[0].solvers.map(({ solved }) => solved)).toEqual(plugins.map(() => 1));
  expect(await poisk(["audit", "held", "--rerun"], directory)).toMatchObject({ code: 0 });
  for (const again of [["init"], ["new", "in-ts"]])
    expect(await poisk(again, directory)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("exists"),
    });
}, 400_000);

test("new says when this machine cannot build a template, and writes current option types", async () => {
  const directory = folderWith();
  const { stdout } = await poisk(["new", "mine", "--lang", "c"], directory, { PATH: directory });
  expect(stdout).toContain("Install make and the compilers");
  const { folder, isBuilt } = await createPlugin("typed", "ts", directory);
  expect(isBuilt).toBe(true);
  expect(readFileSync(join(folder, "options.d.ts"), "utf8")).toBe(await optionTypes(readManifest(folder)));
});

test("check shows a failing solver's own stack trace and log", async () => {
  const source =
    'interface Unused {}\n\nexport function solve(): void {\n  console.log("about to step");\n  throw new RangeError("no step");\n}';
  const { code, stdout } = await poisk(
    ["check", "plugins/bad"],
    folderWith(pluginFiles("bad", source, { entry: "solver.ts" })),
  );
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL {2}run CB2-n2-v0: crashed: RangeError: no step\n.*about to step[\s\S]*solver\.ts:5:9/,
  );
});

test("check fails a broken manifest, and a solver that does not repeat itself", async () => {
  const directory = folderWith({
    ...solverFiles("clock", "oracle.value(x0.fill(Date.now() / 1e12));"),
    ...solverFiles("typo", "", { use: "values" }),
  });
  expect(await poisk(["check", "plugins/clock"], directory)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("FAIL  repeats itself"),
  });
  expect(await poisk(["check", "plugins/typo/manifest.json"], directory)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Did you mean "uses"?'),
  });
});

test("check passes a right problem file and fails a wrong one", async () => {
  const directory = folderWith();
  await poisk(["init"], directory);
  const file = join(directory, "problems/example/Taxicab.ts");
  expect((await poisk(["check", file], directory)).code).toBe(0);
  writeFileSync(file, readFileSync(file, "utf8").replace("Math.sign(xi - 1)", "Math.sign(xi)"));
  expect(await poisk(["check", file], directory)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("FAIL"),
  });
});

test("types writes the options of a manifest, optional where they have no default", async () => {
  const directory = folderWith(
    solverFiles("typed", "", {
      options: { step: { type: "number", default: 1 }, rule: { enum: ["a", "b"] } },
    }),
  );
  expect((await poisk(["types", "plugins/typed"], directory)).code).toBe(0);
  expect(readFileSync(join(directory, "plugins/typed/options.d.ts"), "utf8")).toContain(
    '  step: number;\n  rule?: "a" | "b";',
  );
});

test("the schemas and the bundled option types are not stale", async () => {
  for (const [path, text] of await generatedFiles())
    expect(readFileSync(path, "utf8"), `${path}: run \`npm run generate\``).toBe(text);
});
