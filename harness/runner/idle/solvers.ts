import { writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { type Manifest, manifestSchema } from "../../contract/manifest.ts";
import type { Submission } from "../../staging/contest-code.ts";
import { FileSet } from "../../staging/snapshot.ts";
import type { Workspace } from "../../staging/workspace.ts";

/** No entrant or problem can have this name. */
export const IDLE = "(idle)";

/** Each does nothing but call, so all its method time is the cost of reaching the referee. */
const SOURCES: Record<string, string> = {
  "idle.js": "export function solve(oracle, x0) { for (;;) oracle.value(x0); }\n",
  "idle.py": "def solve(oracle, x0, budget):\n    while True:\n        oracle.value(x0)\n",
  "idle.m": "function x = solve(oracle, x0, budget)\n  while true\n    oracle.value(x0);\n  end\nend\n",
  "idle.R": "solve <- function(oracle, x0, budget) repeat oracle$value(x0)\n",
};

/** All that decides what an idle solver costs. */
export interface Runtime extends Pick<Manifest, "arrays">, Pick<Submission, "python"> {
  entry: string;
}

export const IDLE_JAVASCRIPT: Runtime = { entry: "idle.js" };

/** JavaScript stands in for a `command`, whose language is not known. */
export function runtimeOf({ manifest: { entry = "", arrays }, python }: Submission): Runtime {
  const idle = `idle${extname(entry)}`;
  return Object.hasOwn(SOURCES, idle) ? { entry: idle, arrays, python } : IDLE_JAVASCRIPT;
}

export function idleSolver({ entry, arrays, python }: Runtime, workspace: Workspace): Submission {
  const path = join(workspace.newFolder(), entry);
  writeFileSync(path, SOURCES[entry]);
  const files = new FileSet();
  files.add(entry, path);
  const manifest = manifestSchema.parse({ apiVersion: 1, name: "idle", version: "1", entry, arrays });
  return { name: IDLE, manifest, options: {}, snapshot: files.snapshot(), isBundled: true, python };
}
