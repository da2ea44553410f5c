import { homedir } from "node:os";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../util/paths.ts";

/** Takes this machine's folders out of text that goes into a contest folder. */
export function withoutPaths(text: string, folders: string[]): string {
  const longestFirst = [...folders, PACKAGE_ROOT, dirname(process.execPath), process.cwd(), homedir()]
    .filter((folder) => dirname(folder) !== folder)
    .sort((a, b) => b.length - a.length);
  const spellings = longestFirst.flatMap((folder) => [pathToFileURL(folder).href, folder]);
  const anyFolder = spellings.map((spelling) => spelling.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return text.replace(new RegExp(`(?<!\\w)(?:${anyFolder})(?:([/\\\\])|(?![\\w-]))`, "g"), (_, slash) =>
    slash ? "" : ".",
  );
}
