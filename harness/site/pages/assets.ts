import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { pageStyle } from "../../report/html/assets.ts";
import { HARNESS_ROOT, harnessFile } from "../../util/paths.ts";

/** The report's style, and then what forms need. */
export function siteStyle(): string {
  return pageStyle() + readFileSync(join(HARNESS_ROOT, "site/browser/site.css"), "utf8");
}

export async function siteScript(): Promise<string> {
  const entryPoints = [harnessFile("site/browser/main")];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    write: false,
    tsconfigRaw: {},
    logLevel: "silent",
  });
  return outputFiles[0].text;
}
