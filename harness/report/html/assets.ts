import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { HARNESS_ROOT, harnessFile } from "../../util/paths.ts";

export function pageStyle(): string {
  return ["layout", "tables"]
    .map((name) => readFileSync(join(HARNESS_ROOT, `report/page/${name}.css`), "utf8"))
    .join("");
}

/** The browser builds of D3 and Plot, with their copyright lines. Neither package lets Node resolve them by name. */
function libraries(): string[] {
  const plot = createRequire(import.meta.url).resolve("@observablehq/plot");
  const d3 = createRequire(plot).resolve("d3");
  return [join(dirname(d3), "../dist/d3.min.js"), join(dirname(plot), "../dist/plot.umd.min.js")].map(
    (path) => readFileSync(path, "utf8"),
  );
}

/** The page's scripts, in order. */
export async function pageScripts(): Promise<string[]> {
  const { outputFiles } = await build({
    entryPoints: [harnessFile("report/page/main")],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    // The settings of whatever project has installed Poisk do not apply.
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return [...libraries(), outputFiles[0].text];
}
