import { basename } from "node:path";
import type { SolverChoice } from "../contract/config.ts";
import type { ContestFile, Entrant } from "../contract/contest.ts";
import { LIMITS } from "../contract/limits.ts";
import type { Manifest } from "../contract/manifest.ts";
import { defaultOptions } from "../rules/entrants.ts";
import type { Submission } from "../staging/contest-code.ts";
import type { Workspace } from "../staging/workspace.ts";
import { describeSystemError, isOutOfSpace, PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import { suggest } from "../util/suggest.ts";
import { shorten } from "../util/text.ts";
import { type LoadedConfig, pythonCommand } from "./config.ts";
import { checkOptions } from "./options.ts";
import { bundledFolders, bundledNames, readManifest, snapshotPlugin } from "./plugin.ts";
import { solverFolders } from "./solver-folders.ts";

export type Rejection = ContestFile["rejected"][number];

export interface DiscoveredSolvers {
  submissions: Submission[];
  rejected: Rejection[];
  /** Every folder that was reached, entered or not. */
  folders: string[];
}

interface Candidate {
  name: string;
  folder: string;
  /** Or what kept it from being read. */
  manifest: Manifest | Rejection;
  overrides?: Entrant["options"];
  python?: string;
}

/** Throws where the fault is this machine's: no entrant is rejected for a full disk. */
export function rejection(name: string, error: unknown): Rejection {
  if (isOutOfSpace(error) || (error instanceof PoiskError && error.code === "storage")) throw error;
  const reason =
    error instanceof PoiskError ? error.message : `its files cannot be used: ${describeSystemError(error)}`;
  return { name, reason: shorten(reason, 2 * LIMITS.messageLength) };
}

function candidatesOf(choice: SolverChoice, base: string, source: string): Candidate[] {
  const { use, name, options, python } = typeof choice === "string" ? { use: choice } : choice;
  return solverFolders(use, base, source).map((folder) => {
    try {
      const manifest = readManifest(folder);
      return {
        name: name ?? manifest.name,
        folder,
        manifest,
        overrides: options,
        python: python && pythonCommand(python, base),
      };
    } catch (error) {
      const manifest = rejection(name ?? basename(folder), error);
      return { name: manifest.name, folder, manifest };
    }
  });
}

/** One folder under one name is one entrant, however many patterns reach it. */
function merge(candidates: Candidate[], source: string): Candidate[] {
  const merged = new Map<string, Candidate>();
  for (const candidate of candidates) {
    // Without case, since names become folders; a broken entry takes nobody's name.
    const key = "reason" in candidate.manifest ? candidate.folder : candidate.name.toLowerCase();
    const earlier = merged.get(key);
    if (earlier && (earlier.folder !== candidate.folder || (earlier.overrides && candidate.overrides))) {
      const where = `${shownPath(earlier.folder)} and ${shownPath(candidate.folder)}`;
      const fix = `Rename one in its manifest, or enter it as { use: …, name: … }.`;
      throw new PoiskError(
        "config",
        `${source}: duplicate solver name "${candidate.name}", in ${where}. ${fix}`,
      );
    }
    if (!earlier?.overrides && !earlier?.python) merged.set(key, candidate);
  }
  return [...merged.values()];
}

/** By name among the config's entrants; else a bundled solver, or a folder from `here`. */
function pick(wanted: string, entrants: Candidate[], here: string): Candidate[] {
  const named = entrants.filter(({ name }) => name === wanted);
  if (named.length > 0) return named;
  if (/[/\\:]|^\.+$/.test(wanted)) return candidatesOf(wanted, here, "--solvers");
  const bundled = bundledNames();
  if (bundled.includes(wanted)) return candidatesOf(`builtin:${wanted}`, here, "--solvers");
  const known = [...new Set([...entrants.map(({ name }) => name), ...bundled])];
  throw new PoiskError("usage", `--solvers: unknown solver "${wanted}". ${suggest(wanted, known)}`);
}

async function enter(
  { name, folder, manifest, overrides, python }: Candidate,
  source: string,
  workspace: Workspace,
): Promise<Submission | Rejection> {
  if ("reason" in manifest) return manifest;
  const isBundled = bundledFolders().includes(folder);
  const defaults = defaultOptions(manifest);
  let submission: Submission;
  try {
    if (!isBundled) await checkOptions(manifest, defaults, "manifest.json", "plugin");
    const snapshot = await snapshotPlugin(folder, manifest, workspace);
    submission = { name, manifest, options: { ...defaults, ...overrides }, snapshot, isBundled, python };
  } catch (error) {
    return rejection(name, error);
  }
  if (overrides) await checkOptions(manifest, overrides, `${source}: solver ${name}`, "config");
  return submission;
}

/** The config's entrants, or `only` some. A broken plugin is a rejection; a broken config is an error. */
export async function discoverSolvers(
  { config, base, source }: LoadedConfig,
  workspace: Workspace,
  only?: string[],
  here: string = base,
): Promise<DiscoveredSolvers> {
  const reached = config.solvers.flatMap((choice) => candidatesOf(choice, base, `${source}: solvers`));
  const chosen = merge(only?.flatMap((wanted) => pick(wanted, reached, here)) ?? reached, source);
  const entries: (Submission | Rejection)[] = [];
  for (const candidate of chosen) entries.push(await enter(candidate, source, workspace));
  return {
    submissions: entries.filter((entry) => "snapshot" in entry),
    rejected: entries.filter((entry) => "reason" in entry),
    folders: [...new Set([...reached, ...chosen].map(({ folder }) => folder))],
  };
}
