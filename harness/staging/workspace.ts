import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Manifest } from "../contract/manifest.ts";
import { describeSystemError, isOutOfSpace, PoiskError } from "../util/errors.ts";
import { HARNESS_ROOT } from "../util/paths.ts";
import { bundle, bundleOwn, FORMATS, PROBLEM_ALIASES, SOLVER_ALIASES } from "./bundle.ts";
import { copySnapshot, type Snapshot } from "./snapshot.ts";
import type { ProblemFiles } from "./submission.ts";

/** A private copy of a plugin or a problem, with the module that was compiled from it. */
export interface Staged {
  directory: string;
  module: string;
  /** The npm packages that a plugin's own files import. */
  packages?: string[];
}

export const BUNDLE_NAME = ".poisk-bundle";

export function isJavaScript(manifest: Manifest): manifest is Manifest & { entry: string } {
  return manifest.entry !== undefined && !manifest.entry.endsWith(".py");
}

/** A temporary folder of verified copies. Runs use only these, so what ran is what was hashed. */
export class Workspace {
  readonly root: string = realpathSync(mkdtempSync(join(tmpdir(), "poisk-")));
  readonly #plugins = new Map<string, Promise<Staged>>();

  newFolder(): string {
    return mkdtempSync(join(this.root, "f"));
  }

  /** `module` is the entry itself, or the folder, for plugins in other languages. */
  stagePlugin(manifest: Manifest, snapshot: Snapshot): Promise<Staged> {
    const key = `${snapshot.hash} ${manifest.entry}`;
    const staged = this.#plugins.get(key) ?? this.#copyAndCompile(manifest, snapshot);
    this.#plugins.set(key, staged);
    return staged;
  }

  async #copyAndCompile(manifest: Manifest, snapshot: Snapshot): Promise<Staged> {
    const directory = this.newFolder();
    copySnapshot(snapshot, directory);
    const entry = join(directory, manifest.entry ?? "");
    if (!isJavaScript(manifest)) return { directory, module: entry };
    // Beside the entry, so that import.meta.url still finds the plugin's data files.
    const out = join(dirname(entry), BUNDLE_NAME);
    const compile = async (format: keyof typeof FORMATS): Promise<Staged> => {
      const [{ packages }] = await bundle({
        base: directory,
        entries: [{ in: entry, out }],
        aliases: SOLVER_ALIASES,
        boundary: directory,
        format,
      });
      return { directory, module: out + FORMATS[format].ending, packages };
    };
    // CommonJS starts a sixth sooner, but can neither await at its top level nor load every package.
    const hasPackages = snapshot.files.some(({ path }) => path.startsWith("node_modules/"));
    return hasPackages
      ? compile("esm")
      : compile("cjs").catch((error: Error) =>
          /top-level await/i.test(error.message) ? compile("esm") : Promise.reject(error),
        );
  }

  async stageProblems(problems: ProblemFiles[]): Promise<Staged[]> {
    const base = this.newFolder();
    const entries: { in: string; out: string }[] = [];
    const staged = problems.map(({ entry, snapshot }, i) => {
      const directory = join(base, String(i));
      const out = join(directory, BUNDLE_NAME);
      copySnapshot(snapshot, directory);
      entries.push({ in: join(directory, entry), out });
      return { directory, module: out + FORMATS.esm.ending };
    });
    if (entries.length > 0) await bundle({ base, entries, aliases: PROBLEM_ALIASES, boundary: base });
    return staged;
  }

  /** One of the harness's modules as a single file that needs nothing else of the harness. */
  async stageScript(module: string, format: "esm" | "cjs"): Promise<string> {
    const path = join(this.newFolder(), format === "esm" ? "poisk.mjs" : "poisk.cjs");
    writeFileSync(path, await bundleOwn(module, format));
    return path;
  }

  stageAsset(asset: string): string {
    const path = join(this.newFolder(), asset);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, readFileSync(join(HARNESS_ROOT, asset)));
    return path;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function withWorkspace<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
  let workspace: Workspace | undefined;
  try {
    workspace = new Workspace();
    return await work(workspace);
  } catch (cause) {
    // Writes to a contest folder word their own failures, so what arrives here raw is the temporary folder's.
    if (workspace !== undefined && !isOutOfSpace(cause)) throw cause;
    const reason = `Cannot write to the temporary folder ${tmpdir()}: ${describeSystemError(cause)}.`;
    throw new PoiskError("storage", `${reason} Mend that, or set TMPDIR.`, { cause });
  } finally {
    workspace?.remove();
  }
}
