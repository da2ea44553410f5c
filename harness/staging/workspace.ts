import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describeSystemError, isOutOfSpace, PoiskError } from "../util/errors.ts";
import { OWN_SCRIPTS, type OwnScript, ownScript } from "./own-scripts.ts";
import { copySnapshot, type Snapshot } from "./snapshot.ts";

/** A temporary folder of verified copies. Runs use only these, so what ran is what was hashed. */
export class Workspace {
  readonly root: string = realpathSync(mkdtempSync(join(tmpdir(), "poisk-")));
  readonly #made = new Map<string, unknown>();

  newFolder(): string {
    return mkdtempSync(join(this.root, "f"));
  }

  /** A new folder with the files of a snapshot. */
  copy(snapshot: Snapshot): string {
    const directory = this.newFolder();
    copySnapshot(snapshot, directory);
    return directory;
  }

  /** Makes a thing the first time that its key is asked for. */
  once<T>(key: string, make: () => T): T {
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key) as T;
  }

  /** One of the harness's modules as a single file that needs nothing else of the harness. */
  async stageScript(script: OwnScript): Promise<string> {
    const path = join(this.newFolder(), OWN_SCRIPTS[script] === "esm" ? "poisk.mjs" : "poisk.cjs");
    writeFileSync(path, await ownScript(script));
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
    throw new PoiskError("storage", `${reason} Fix that, or set TMPDIR.`, { cause });
  } finally {
    workspace?.remove();
  }
}
