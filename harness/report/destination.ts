import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { PoiskError } from "../contract/errors.ts";
import { shownPath } from "../contract/paths.ts";
import { CONTEST_FILE, RUNS_FILE } from "../store/layout.ts";

export const RESCORED_FOLDER = "rescored";
export const EXPORTS_FOLDER = "exports";

/** With the links of its existing part resolved. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Refuses a place among the files of any contest. Its rescored/ and exports/ are free. */
export function requireOutsideContests(out: string): void {
  let child = "";
  for (let folder = realPath(resolve(out)); basename(folder) !== ""; folder = dirname(folder)) {
    const isContest = [CONTEST_FILE, RUNS_FILE].every((name) => existsSync(join(folder, name)));
    if (isContest && child !== RESCORED_FOLDER && child !== EXPORTS_FOLDER) {
      throw new PoiskError(
        "usage",
        `--out ${out} is among the official files of the contest in ${shownPath(folder)}. ` +
          `Choose a place outside it, or under its ${RESCORED_FOLDER}/ or ${EXPORTS_FOLDER}/.`,
      );
    }
    child = basename(folder);
  }
}
