import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { innerPathSchema } from "../contract/fields.ts";
import { LIMITS } from "../contract/limits.ts";
import { PoiskError } from "../util/errors.ts";
import { isInside } from "../util/paths.ts";
import type { FileSet } from "./snapshot.ts";

const PASSED_OVER = /^(\.git|node_modules|__pycache__|\.DS_Store|.*\.seed)$/;
// A virtual environment, and a contest that its author held inside the plugin's folder.
const FOREIGN_MARKS = ["pyvenv.cfg", "checkpoints.jsonl", "resume.json"];

/** Adds a folder's files under `prefix`. A link is stored as its target, which must lie in the folder too. */
export function addFolder(set: FileSet, root: string, prefix: string = ""): void {
  let visited = 0;
  const visit = (directory: string, way: string, ancestors: string[]): void => {
    for (const entry of readdirSync(directory, { withFileTypes: true })) {
      if (PASSED_OVER.test(entry.name)) continue;
      const path = way + entry.name;
      const refuse = (reason: string): PoiskError => new PoiskError("plugin", `${path} ${reason}`);
      if (++visited > 2 * LIMITS.submissionFiles)
        throw refuse(`is past the limit of ${LIMITS.submissionFiles} files`);
      if (!innerPathSchema.safeParse(path).success)
        throw refuse("has a name that other systems cannot store; rename it");
      let place = join(directory, entry.name);
      if (entry.isSymbolicLink()) {
        if (!existsSync(place)) throw refuse("is a link to nothing; remove it");
        place = realpathSync(place);
        if (!isInside(place, root)) throw refuse("is a link that leaves the folder; put a copy in its place");
      }
      const stats = statSync(place);
      if (stats.isFile()) set.add(path, place);
      else if (!stats.isDirectory()) throw refuse("is neither a file nor a folder; remove it");
      else if (ancestors.includes(place)) throw refuse("is a link to a folder that holds it; remove it");
      else if (!FOREIGN_MARKS.some((mark) => existsSync(join(place, mark))))
        visit(place, `${path}/`, [...ancestors, place]);
    }
  };
  visit(root, prefix, [root]);
}
