import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CONTEST_FILE, CONTEST_NAMES, RUNS_FILE } from "../store/layout.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";

/** The empty name is the contest's folder itself. */
const OFFICIAL_NAMES = new Set(["", ...CONTEST_NAMES]);

/** With the links of its existing part resolved. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Refuses an --out that is the folder of any contest, or one of the places that a contest owns in it. */
export function requireUnofficial(out: string): void {
  let child = "";
  for (let folder = realPath(resolve(out)); basename(folder) !== ""; folder = dirname(folder)) {
    const isContest = [CONTEST_FILE, RUNS_FILE].every((name) => existsSync(join(folder, name)));
    if (isContest && OFFICIAL_NAMES.has(child.toLowerCase())) {
      const reason = `would change the official files of the contest in ${shownPath(folder)}`;
      throw new PoiskError("usage", `--out ${out} ${reason}. Choose another place.`);
    }
    child = basename(folder);
  }
}
