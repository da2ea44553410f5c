import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedFiles } from "../../scripts/generated.ts";
import { folderWith, pluginFiles, poisk, solverFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";

test.for([["ts"], ["python", "Python"], ["c", "a C compiler"]] as const)(
  "init, new, check and run, in %s",
  async ([language, ...tools], context) => {
    need(context, ...tools);
    const parent = folderWith();
    const directory = join(parent, "my contest");
    expect((await poisk(["init", "my contest"], parent)).code).toBe(0);
    expect((await poisk(["new", "mine", "--lang", language], directory)).code).toBe(0);
    const { $schema } = JSON.parse(readFileSync(join(directory, "plugins/mine/manifest.json"), "utf8"));
    expect(existsSync(join(directory, "plugins/mine", $schema))).toBe(true);
    expect(await poisk(["check", "plugins/mine"], directory)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("ok    repeats itself"),
    });
    const { stdout } = await poisk(
      ["run", "--solvers", "mine", "--problems", "CB2,example", "--dimensions", "2", "--json"],
      directory,
    );
    expect(JSON.parse(stdout).stages[0].solvers[0]).toMatchObject({ solver: "mine", solved: 2 });
    for (const again of [["init"], ["new", "mine"]])
      expect(await poisk(again, directory)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("exists"),
      });
  },
);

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
