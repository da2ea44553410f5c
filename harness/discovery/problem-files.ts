import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import glob from "fast-glob";
import { z } from "zod";
import { nameSchema } from "../contract/fields.ts";
import { LIMITS } from "../contract/limits.ts";
import type { ProblemDefinition } from "../contract/problem.ts";
import type { ProblemEntry } from "../contract/problem-entry.ts";
import { type BundleInputs, bundle, FORMATS, PROBLEM_ALIASES } from "../staging/bundle.ts";
import type { ProblemFiles } from "../staging/contest-code.ts";
import { ownLibrary } from "../staging/library.ts";
import { addPackages } from "../staging/packages.ts";
import { stageProblems } from "../staging/problems.ts";
import { FileSet } from "../staging/snapshot.ts";
import type { Workspace } from "../staging/workspace.ts";
import { messageOf, PoiskError } from "../util/errors.ts";
import { isInside, PACKAGE_ROOT, portablePath, shownPath } from "../util/paths.ts";
import { validate } from "../util/validate.ts";

export interface FoundProblem extends ProblemFiles {
  id: string;
  /** What its file says of it, with the defaults filled in. */
  facts: Pick<ProblemEntry, "description" | "source" | "convex" | "optimum" | "dimension" | "minDimension">;
  file: string;
  /** The folders that hold its files. */
  folders: string[];
  definition: ProblemDefinition;
  suites: string[];
}

const size = z.int().min(1).max(LIMITS.dimension);
const definitionSchema = z.strictObject({
  id: nameSchema,
  suites: z.array(nameSchema).min(1).optional(),
  description: z.string().max(2000).optional(),
  source: z.string().max(2000).optional(),
  convex: z.boolean().default(false),
  optimum: z.enum(["proven", "best-known"]).default("proven"),
  dimension: z.union([size, z.array(size).min(1), z.literal("any")]),
  minDimension: size.optional(),
  create: z.custom((value) => typeof value === "function", "expected a function of n"),
});

export function isProblemFile(path: string): boolean {
  return /^[^_].*\.(ts|js|mjs)$/.test(basename(path)) && !/\.(d|test)\.[jt]s$/.test(path);
}

/** The problem files in a folder. Names that start with "_" are helpers. */
export function problemFilesIn(folder: string): string[] {
  const options = {
    cwd: folder,
    absolute: true,
    suppressErrors: true,
    ignore: ["**/_*/**", "**/node_modules/**"],
  };
  return glob.sync("**/*", options).filter(isProblemFile).sort();
}

export function bundledProblemFiles(): string[] {
  return problemFilesIn(join(PACKAGE_ROOT, "problems"));
}

function snapshotProblem(file: string, { files, packages }: BundleInputs): ProblemFiles {
  let root = dirname(file);
  while (!files.every((path) => isInside(path, root))) root = dirname(root);
  const set = new FileSet();
  for (const path of files) set.add(portablePath(root, path), path);
  addPackages(set, packages, dirname(file));
  return { entry: portablePath(root, file), snapshot: set.snapshot() };
}

function defaultSuite(file: string): string {
  const folder = basename(dirname(file));
  return folder !== "problems" && nameSchema.safeParse(folder).success ? folder : "local";
}

/** Compiles and loads problem files. They are the organizer's own, so they run in this process. */
export async function loadProblemFiles(paths: string[], workspace: Workspace): Promise<FoundProblem[]> {
  const files = [...new Set(paths.map((path) => realpathSync(path)))];
  const base = workspace.newFolder();
  const entries = files.map((file, i) => ({ in: file, out: join(base, String(i)) }));
  const inputs = await bundle({ base, entries, library: ownLibrary(), aliases: PROBLEM_ALIASES });
  const snapshots = files.map((file, i) => snapshotProblem(file, inputs[i]));
  // Only a staged copy has a problem's packages beside it.
  const moduleOf = async (i: number): Promise<string> =>
    inputs[i].packages.length === 0
      ? entries[i].out + FORMATS.esm.ending
      : (await stageProblems([snapshots[i]], ownLibrary(), workspace))[0].module;
  return Promise.all(
    files.map(async (file, i) => {
      const source = shownPath(file);
      const { default: definition } = await import(pathToFileURL(await moduleOf(i)).href).catch(
        (cause: unknown) => {
          throw new PoiskError("problem", `${source} does not load: ${messageOf(cause)}`, { cause });
        },
      );
      if (definition === undefined) {
        const fix =
          'Write `export default defineProblem({ … })`, or start the name of a helper file with "_".';
        throw new PoiskError("problem", `${source} has no default export. ${fix}`);
      }
      const {
        id,
        suites = [defaultSuite(file)],
        create: _create,
        ...facts
      } = validate(definitionSchema, definition, source, "problem");
      return { ...snapshots[i], id, facts, file, folders: inputs[i].files.map(dirname), definition, suites };
    }),
  );
}
