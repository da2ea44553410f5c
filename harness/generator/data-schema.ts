import { z } from "zod";
import { LIMITS } from "../contract/limits.ts";

function shown(value: unknown): string {
  if (typeof value === "number" || value === undefined || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

function expected(what: string): { error(issue: { input?: unknown }): string } {
  return { error: ({ input }) => `must be ${what}, but is ${shown(input)}` };
}

const finite = z.number(expected("a finite number"));
const callable = z.custom((value) => typeof value === "function", expected("a function"));

/** An array or typed array of n finite numbers; `open` is one more value that an entry may take. */
function vector(n: number, open?: number): z.ZodType {
  return z.unknown().superRefine((value, context) => {
    const fail = (message: string, ...path: number[]): void =>
      context.addIssue({ code: "custom", message, path });
    const entries = value as ArrayLike<unknown> | undefined;
    if (typeof entries !== "object" || typeof entries?.length !== "number") {
      return fail(expected(`an array of ${n} numbers`).error({ input: value }));
    }
    if (entries.length !== n)
      return fail(`must have length ${n}, the dimension, but has length ${entries.length}`);
    for (let i = 0; i < n; i++) {
      if (Number.isFinite(entries[i]) || (open !== undefined && entries[i] === open)) continue;
      return fail(
        expected(open ? `a finite number or ${open}` : "a finite number").error({ input: entries[i] }),
        i,
      );
    }
  });
}

function fields(shape: z.ZodRawShape): z.ZodType {
  const keys = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `has the unknown key ${issue.keys.map((key) => JSON.stringify(key)).join(", ")}; the keys are ${keys}`
        : expected(`an object with the keys ${keys}`).error(issue),
  });
}

function list(item: z.ZodType): z.ZodType {
  return z
    .array(z.unknown(), expected("an array"))
    .max(LIMITS.constraints, `has too many entries; the limit is ${LIMITS.constraints}`)
    .pipe(z.array(item))
    .optional();
}

/** What `create(n)` must return. */
export function dataSchema(n: number): z.ZodType {
  const rows = list(fields({ a: vector(n), b: finite }));
  return fields({
    x0: vector(n),
    minimizer: vector(n),
    optimalValue: finite,
    evaluate: callable,
    value: callable.optional(),
    smoothed: callable.optional(),
    flatDirections: list(vector(n)),
    bounds: fields({ lower: vector(n, -Infinity), upper: vector(n, Infinity) }).optional(),
    equalities: rows,
    inequalities: rows,
    constraints: list(callable),
  });
}

/** What `evaluate` and each constraint must return at the start. */
export function answerSchema(n: number): z.ZodType {
  return z.object({ f: finite, g: vector(n) }, expected("an object { f, g }"));
}

export const valueSchema = finite;
