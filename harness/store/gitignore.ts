import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writing } from "./files.ts";

/** Adds to a folder's .gitignore the rules that it lacks. */
export function ignoreInGit(directory: string, rules: string[]): void {
  const path = join(directory, ".gitignore");
  writing(path, () => {
    const text = existsSync(path) ? readFileSync(path, "utf8") : "";
    const missing = rules.filter((rule) => !text.split(/\r?\n/).includes(rule));
    if (missing.length > 0)
      appendFileSync(path, `${text === "" || text.endsWith("\n") ? "" : "\n"}${missing.join("\n")}\n`);
  });
}
