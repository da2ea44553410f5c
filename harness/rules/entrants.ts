import type { Entrant } from "../contract/contest.ts";
import type { Manifest } from "../contract/manifest.ts";
import { canonicalJson } from "../util/json.ts";

/** A solver that is told the optimal value, or gets the smoothed function, is shown but not ranked. */
export function isRanked({ needs }: Manifest): boolean {
  return !needs.includes("optimalValue") && !needs.includes("smoothing");
}

export function defaultOptions(manifest: Manifest): Entrant["options"] {
  const defaults = Object.entries(manifest.options).map(([name, schema]) => [name, schema.default]);
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined));
}

/** Each option that is not the manifest's default, as "name = value". */
export function changedOptions({ manifest, options }: Pick<Entrant, "manifest" | "options">): string[] {
  const defaults = defaultOptions(manifest);
  const spell = (value: unknown): string => (value === undefined ? "absent" : canonicalJson(value));
  return Object.keys({ ...defaults, ...options })
    .filter((name) => spell(options[name]) !== spell(defaults[name]))
    .map((name) => `${name} = ${spell(options[name])}`);
}
