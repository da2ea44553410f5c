import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join } from "node:path";
import { BUNDLE_NAME, type Staged } from "../staging/bundle.ts";
import { portablePath } from "../util/paths.ts";

// Each starts only where a word or a line does, or a long line of a log would take quadratic time.
const BUNDLE_FRAME = new RegExp(`(?<![^\\s(])[^\\s(]*\\${BUNDLE_NAME}\\.[cm]js:(\\d+):(\\d+)`, "g");
const HARNESS_FRAME = /^ +at .*(poisk\.[cm]js|node:internal).*\n?/gm;

/** Points a stack trace at the solver's own source files, and drops the harness's frames. */
export function restoreStack(text: string, { directory, module }: Staged): string {
  let map: SourceMap | undefined;
  return text.replace(HARNESS_FRAME, "").replace(BUNDLE_FRAME, (frame, line: string, column: string) => {
    if (!module.includes(BUNDLE_NAME)) return frame;
    map ??= new SourceMap(JSON.parse(readFileSync(`${module}.map`, "utf8")));
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!("originalSource" in entry) || !entry.originalSource) return frame;
    const source = portablePath(directory, join(dirname(module), entry.originalSource));
    return `${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}
