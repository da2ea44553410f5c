import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { PoiskError } from "../util/errors.ts";
import { isInside, PACKAGE_ROOT } from "../util/paths.ts";
import { parseJson, validate } from "../util/validate.ts";
import type { FileSet } from "./snapshot.ts";
import { addFolder } from "./walk.ts";

export const PACKAGE_NAME = /^(@\w[\w.-]*\/)?\w[\w.-]*$/;

export interface PackageSearch {
  /** For an entry of a competition, which must not bring this machine's packages into a published folder. */
  ownPackagesOnly?: boolean;
}

const needs = z.record(z.string().regex(PACKAGE_NAME), z.string()).default({});
const packageSchema = z.object({
  name: z.string().optional(),
  dependencies: needs,
  optionalDependencies: needs,
  peerDependencies: needs,
});

/** The real folder of a package, as Node would find it from `from`. It looks no higher than `top`. */
function findPackage(name: string, from: string, untrusted?: string, top?: string): string | undefined {
  for (let directory = from; ; directory = dirname(directory)) {
    if (top !== undefined && !isInside(directory, top)) return undefined;
    const candidate = join(directory, "node_modules", name);
    if (existsSync(join(candidate, "package.json"))) {
      const real = realpathSync(candidate);
      if (untrusted !== undefined && isInside(candidate, untrusted) && !isInside(real, untrusted)) {
        throw new PoiskError(
          "plugin",
          `node_modules/${name} is a link that leaves the folder; install a copy`,
        );
      }
      return real;
    }
    if (directory === dirname(directory)) return undefined;
  }
}

/**
 * Adds npm packages and all that they depend on under node_modules/, so that the snapshot runs on
 * another machine. They are looked for from `from`, then among the harness's own; with `ownPackagesOnly`,
 * inside `from` alone.
 */
export function addPackages(
  set: FileSet,
  names: Iterable<string>,
  from: string,
  untrusted?: string,
  { ownPackagesOnly }: PackageSearch = {},
): void {
  const placed = new Map<string, string>();
  // `scopes` are the places in the snapshot from which the dependent sees packages, nearest first.
  const wanted = [...names].sort().map((name) => ({ name, from, scopes: [""], required: true }));
  for (const { name, from: origin, scopes, required } of wanted) {
    if (name === "poisk") continue;
    const real = ownPackagesOnly
      ? findPackage(name, origin, untrusted, from)
      : (findPackage(name, origin, untrusted) ?? findPackage(name, PACKAGE_ROOT));
    if (real === undefined) {
      if (!required) continue;
      const fault = ownPackagesOnly
        ? "is not in the entry; `poisk pack` puts it there"
        : `is not installed; run \`npm install ${name}\``;
      throw new PoiskError("plugin", `the package "${name}" ${fault}`);
    }
    const visible = scopes.map((scope) => placed.get(`${scope}node_modules/${name}/`)).find(Boolean);
    if (visible === real) continue;
    const holdsHarness = new PoiskError(
      "plugin",
      `the package "${name}" holds the harness; import "poisk/solver" instead`,
    );
    if (isInside(PACKAGE_ROOT, real)) throw holdsHarness;
    const outer = visible === undefined ? [""] : scopes;
    const place = `${outer[0]}node_modules/${name}/`;
    placed.set(place, real);
    // First, since it refuses a package.json that is a link to somebody's file, which an error would quote.
    addFolder(set, real, place);
    const source = `${place}package.json`;
    const text = readFileSync(join(real, "package.json"), "utf8").replace(/^\ufeff/, "");
    const manifest = validate(packageSchema, parseJson(text, source, "plugin"), source, "plugin");
    if (manifest.name === "poisk") throw holdsHarness;
    const { dependencies, optionalDependencies, peerDependencies } = manifest;
    for (const dependency of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const isRequired = dependency in dependencies && !(dependency in optionalDependencies);
      wanted.push({ name: dependency, from: real, scopes: [place, ...outer], required: isRequired });
    }
  }
}
