import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { z } from "zod";
import { isolationSchema } from "../contract/config.ts";
import { loadConfig, pythonCommand } from "../discovery/config.ts";
import { MANIFEST } from "../discovery/plugin.ts";
import { isProblemFile, loadProblemFiles } from "../discovery/problem-files.ts";
import { discoverSolvers } from "../discovery/solvers.ts";
import { type Workspace, withWorkspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import { plural } from "../util/text.ts";
import { validate } from "../util/validate.ts";
import { tryPlugin } from "./plugin.ts";
import { checkProblem } from "./problem.ts";
import type { Check } from "./result.ts";

const optionsSchema = z.strictObject({
  config: z.string().optional(),
  isolation: isolationSchema.optional(),
  python: z.string().optional(),
});
export type CheckOptions = z.input<typeof optionsSchema>;

async function checkPlugin(folder: string, options: CheckOptions, workspace: Workspace): Promise<Check[]> {
  const loaded = await loadConfig(options.config, process.cwd(), workspace);
  const { config, base } = loaded;
  const { submissions, rejected } = await discoverSolvers(
    {
      ...loaded,
      config: { ...config, solvers: [folder] },
    },
    workspace,
  );
  if (rejected.length > 0) return [{ name: "manifest and files", passed: false, detail: rejected[0].reason }];
  const [submission] = submissions;
  const { manifest, snapshot } = submission;
  const python = options.python ?? pythonCommand(config.python, base);
  const settings = {
    config,
    isolation: options.isolation ?? config.isolation,
    python,
    hidden: [base, folder],
  };
  return [
    {
      name: "manifest and files",
      passed: true,
      detail: `${manifest.name} ${manifest.version}, ${plural(snapshot.files.length, "file")}`,
    },
    ...(await tryPlugin(submission, folder, settings, workspace)),
  ];
}

async function checkProblemFile(file: string, workspace: Workspace): Promise<Check[]> {
  try {
    const [{ definition }] = await loadProblemFiles([file], workspace);
    return checkProblem(definition);
  } catch (error) {
    if (error instanceof PoiskError) return [{ name: "loading", passed: false, detail: error.message }];
    throw error;
  }
}

/** An author's self-check of a plugin (its folder, or a file in it) or of a problem file. */
export async function checkPath(
  path: string,
  options: CheckOptions = {},
): Promise<{ passed: boolean; checks: Check[] }> {
  validate(optionsSchema, options, "Options", "usage");
  const target = resolve(path);
  const stats = statSync(target, { throwIfNoEntry: false });
  const isInPlugin =
    stats?.isFile() && statSync(resolve(dirname(target), MANIFEST), { throwIfNoEntry: false });
  if (!stats?.isDirectory() && !isInPlugin && !(stats && isProblemFile(basename(target)))) {
    const reason = stats ? "is neither a plugin nor a problem file" : "does not exist";
    throw new PoiskError(
      "usage",
      `${shownPath(target)} ${reason}. Give a plugin's folder, or a .ts, .js or .mjs problem file.`,
    );
  }
  const checks = await withWorkspace((workspace) =>
    stats?.isDirectory() || isInPlugin
      ? checkPlugin(isInPlugin ? dirname(target) : target, options, workspace)
      : checkProblemFile(target, workspace),
  );
  return { passed: checks.every(({ passed }) => passed), checks };
}
