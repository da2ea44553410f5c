import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";

const importsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/(?:from|import)\s*\(?"([^"]+)"/g)].map(
    ([, specifier]) => specifier,
  );

test("each folder of the harness imports only those above it on the architecture page", () => {
  const order = [...readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `(\w+)\/` /gm)].map(
    ([, folder]) => folder,
  );
  expect([...order].sort()).toEqual(glob.sync("*", { cwd: "harness", onlyDirectories: true }).sort());
  const rank = (file) => order.indexOf(relative("harness", file).split("/")[0]);
  const upward = glob.sync("harness/*/**/*.ts").flatMap((file) =>
    importsOf(file)
      .filter((specifier) => specifier.startsWith("."))
      .map((specifier) => join(dirname(file), specifier))
      .filter((target) => rank(target) < 0 || rank(target) > rank(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test("nothing that feeds a digest uses a function whose last bit depends on the machine", () => {
  const files = glob.sync([
    "plugins/**/*.ts",
    "problems/**/*.ts",
    "harness/{generator,referee,solver}/**/*.ts",
  ]);
  expect(files.length).toBeGreaterThan(50);
  const code = (file) => readFileSync(file, "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  expect(
    files.filter((file) => /\*\*|Math\.(pow|exp|log|a?sin|a?cos|a?tan|hypot|cbrt)/.test(code(file))),
  ).toEqual([]);
});
