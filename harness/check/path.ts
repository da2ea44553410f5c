import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { z } from "zod";
import { isolationSchema } from "../contract/config.ts";
import { MANIFEST } from "../contract/manifest.ts";
import { isProblemFile, loadProblemFiles } from "../discovery/problem-files.ts";
import { type Workspace, withWorkspace } from "../staging/workspace.ts";
import { isZip } from "../staging/zip.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import { validate } from "../util/validate.ts";
import { checkPlugin } from "./plugin.ts";
import { checkProblem } from "./problem.ts";
import type { Check } from "./result.ts";

const optionsSchema = z.strictObject({
  config: z.string().optional(),
  isolation: isolationSchema.optional(),
  python: z.string().optional(),
});
export type CheckOptions = z.input<typeof optionsSchema>;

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
    stats?.isFile() &&
    !isZip(target) &&
    statSync(resolve(dirname(target), MANIFEST), { throwIfNoEntry: false });
  const isPlugin = stats?.isDirectory() || isInPlugin || (stats && isZip(target));
  if (!isPlugin && !(stats && isProblemFile(basename(target)))) {
    const reason = stats ? "is neither a plugin nor a problem file" : "does not exist";
    throw new PoiskError(
      "usage",
      `${shownPath(target)} ${reason}. Give a plugin's folder or zip, or a .ts, .js or .mjs problem file.`,
    );
  }
  const checks = await withWorkspace((workspace) =>
    isPlugin
      ? checkPlugin(isInPlugin ? dirname(target) : target, options, workspace)
      : checkProblemFile(target, workspace),
  );
  return { passed: checks.every(({ passed }) => passed), checks };
}
