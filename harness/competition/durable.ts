import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { writing } from "../store/files.ts";

// These writes survive a loss of power once they return, and do not hold up the site's event loop.

/** Turns the system's refusal into a message. */
function explained(path: string): (error: unknown) => never {
  return (error) =>
    writing(path, () => {
      throw error;
    });
}

async function sync(path: string, flags: "r" | "r+"): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

/** A new name lasts only once its folder is synced. Windows cannot do that, and does not need it. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform !== "win32") await sync(folder, "r");
}

async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}

/** Writes a file that only its owner can read. A failure leaves no file. */
export async function writeDraft(
  path: string,
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  try {
    await makeFolder(dirname(path));
    await writeFile(path, content, { flag: "wx", mode: 0o600 });
    await sync(path, "r+");
  } catch (error) {
    await rm(path, { force: true }).catch(() => {});
    if (error instanceof Error && "syscall" in error) explained(path)(error);
    throw error;
  }
}

export async function moveDurably(draft: string, path: string): Promise<void> {
  await makeFolder(dirname(path))
    .then(() => rename(draft, path))
    .then(() => syncFolder(dirname(path)))
    .catch(explained(path));
}

/** Leaves either the old file or the whole new one. */
export async function writeDurably(path: string, content: Parameters<typeof writeDraft>[1]): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await writeDraft(draft, content);
  await moveDurably(draft, path);
}

/** Appends after the first `length` bytes. What lies past them is a line that a crash cut short. */
export async function appendDurably(path: string, length: number, text: string): Promise<void> {
  const handle = await open(path, "a").catch(explained(path));
  try {
    await handle.truncate(length);
    await handle.appendFile(text);
    await handle.sync();
  } catch (error) {
    explained(path)(error);
  } finally {
    await handle.close();
  }
}
