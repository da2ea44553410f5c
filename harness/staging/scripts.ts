import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Manifest } from "../contract/manifest.ts";
import { isInside } from "../util/paths.ts";

const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];

/**
 * Undoes, in a private copy of a plugin, what Windows and zip programs do to the files that its `command` and
 * `build` name: a program loses its execute bit, and a script's lines end in CRLF.
 */
export function repairScripts(directory: string, { command = [], build = [] }: Manifest): void {
  for (const [program = "", ...args] of [command, build]) {
    for (const name of [program, ...args, ...(program === "make" ? MAKEFILES : [])]) {
      const path = join(directory, name);
      if (!isInside(path, directory) || !isFile(path)) continue;
      const text = readFileSync(path, "latin1");
      const isScript = /^(\xef\xbb\xbf)?#!/.test(text) || name.endsWith(".sh") || MAKEFILES.includes(name);
      // A script whose first line is sound may carry binary data after it.
      if (isScript && /^[^\n]*\r\n/.test(text))
        writeFileSync(path, text.replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n"), "latin1");
      if (name === program) chmodSync(path, 0o755);
    }
  }
}

/** An argument may be any text, also one that is too long for a path. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
