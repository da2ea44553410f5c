import { join } from "node:path";
import { BUNDLE_NAME, bundle, FORMATS, PROBLEM_ALIASES, type Staged } from "./bundle.ts";
import type { ProblemFiles } from "./contest-code.ts";
import { copySnapshot, type Snapshot } from "./snapshot.ts";
import type { Workspace } from "./workspace.ts";

/** Copies problems to the workspace and compiles them, all in one build. */
export async function stageProblems(
  problems: ProblemFiles[],
  library: Snapshot,
  workspace: Workspace,
): Promise<Staged[]> {
  const base = workspace.newFolder();
  const entries: { in: string; out: string }[] = [];
  const staged = problems.map(({ entry, snapshot }, i) => {
    const directory = join(base, String(i));
    const out = join(directory, BUNDLE_NAME);
    copySnapshot(snapshot, directory);
    entries.push({ in: join(directory, entry), out });
    return { directory, module: out + FORMATS.esm.ending };
  });
  if (entries.length > 0) await bundle({ base, entries, library, aliases: PROBLEM_ALIASES, boundary: base });
  return staged;
}
