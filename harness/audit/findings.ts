import { describeSystemError, PoiskError, systemCodeOf } from "../util/errors.ts";
import { canonicalJson } from "../util/json.ts";
import { shorten } from "../util/text.ts";

/** Something in the folder that is not as it must be. */
export interface Finding {
  /** A run's key, a file, or a solver. */
  subject: string;
  message: string;
}

export class Findings {
  readonly all: Finding[] = [];

  add(subject: string, message: string): void {
    this.all.push({ subject, message });
  }

  /** What cannot be read is a finding, and the audit goes on. */
  attempt<T>(subject: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.addError(subject, error);
      return undefined;
    }
  }

  addError(subject: string, error: unknown): void {
    if (!(error instanceof PoiskError) && systemCodeOf(error) === undefined) throw error;
    this.add(subject, describeSystemError(error instanceof PoiskError ? error.message : error));
  }
}

export interface Difference {
  path: string;
  stored: string;
  found: string;
}

/** The first place at which two JSON values differ. */
export function firstDifference(stored: unknown, found: unknown, path: string = ""): Difference | undefined {
  if (typeof stored !== "object" || typeof found !== "object" || stored === null || found === null) {
    const [a, b] = [stored, found].map((value) => (value === undefined ? "absent" : canonicalJson(value)));
    return a === b ? undefined : { path, stored: shorten(a, 80), found: shorten(b, 80) };
  }
  for (const key of new Set([...Object.keys(found), ...Object.keys(stored)])) {
    const inner = Array.isArray(stored) ? `${path}[${key}]` : `${path}${path && "."}${key}`;
    const difference = firstDifference(Reflect.get(stored, key), Reflect.get(found, key), inner);
    if (difference) return difference;
  }
  return undefined;
}

export function describeDifference({ path, stored, found }: Difference, witness: string): string {
  return `${path} is ${stored}, but ${witness} gives ${found}`;
}
