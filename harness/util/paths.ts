import { readFileSync } from "node:fs";
import { dirname, extname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const thisFile = fileURLToPath(import.meta.url);
/** harness/ in a checkout, dist/ in the package. */
export const HARNESS_ROOT = dirname(dirname(thisFile));
export const IS_COMPILED = extname(thisFile) === ".js";
export const PACKAGE_ROOT = dirname(HARNESS_ROOT);

/** The .ts or .js file of one of the harness's modules, such as "solver/index". */
export function harnessFile(module: string): string {
  return join(HARNESS_ROOT, module + extname(thisFile));
}

export function ownPackage(): { version: string; files: string[] } {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
}

/** Whether `path` is `folder` or lies under it. Neither is resolved through links. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The way from `folder` to `path`, with forward slashes. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/") || ".";
}

/** A path as the user would type it here. */
export function shownPath(path: string): string {
  return isInside(path, process.cwd()) ? portablePath(process.cwd(), path) : path;
}
