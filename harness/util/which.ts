import { accessSync, constants, statSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";

/** The PATH of a solver's process. */
export const SOLVER_PATH = [dirname(process.execPath), "/usr/local/bin", "/usr/bin", "/bin"].join(delimiter);

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function which(program: string, path: string = process.env.PATH ?? ""): string | undefined {
  return path
    .split(delimiter)
    .filter(Boolean)
    .map((directory) => resolve(directory, program))
    .find(isExecutable);
}
