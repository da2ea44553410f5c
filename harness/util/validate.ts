import { z } from "zod";
import { type ErrorCode, messageOf, PoiskError } from "./errors.ts";
import { suggest } from "./suggest.ts";
import { shorten } from "./text.ts";

type Issue = z.core.$ZodIssue;
const ISSUES_SHOWN = 5;

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys" && issue.inst instanceof z.ZodObject) {
    const known = Object.keys(issue.inst.shape).filter((key) => key !== "$schema");
    const keys = issue.keys.slice(0, ISSUES_SHOWN).map((key) => `"${shorten(key, 60)}"`);
    return `unknown key ${keys.join(", ")}. ${suggest(issue.keys[0], known)}`;
  }
  if (issue.code === "invalid_type" && issue.input === undefined)
    return `is missing; expected ${issue.expected}`;
  return undefined;
}

function describe(issue: Issue, parent: PropertyKey[]): string {
  const path = [...parent, ...issue.path];
  if (issue.code === "invalid_key") return describe(issue.issues[0], path);
  let { message } = issue;
  if (issue.code === "invalid_union") {
    // The branch of the value's own type says more than "no branch matched".
    const firsts = issue.errors.map(([first]) => first);
    const meant = firsts.find((first) => first.code !== "invalid_type" || first.path.length > 0);
    if (meant) return describe(meant, path);
    message = `expected ${firsts.map((first) => (first as z.core.$ZodIssueInvalidType).expected).join(" or ")}`;
  }
  return path.length === 0 ? message : `${shorten(z.core.toDotPath(path), 120)}: ${message}`;
}

/** Parses `value`, or throws an error that names the source, the field and the fix. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
  code: ErrorCode,
): z.output<Schema> {
  const result = schema.safeParse(value, { error: wording });
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, ISSUES_SHOWN).map((issue) => describe(issue, []));
  throw new PoiskError(code, `${source}: ${faults.join("; ")}`);
}

export function parseJson(text: string, source: string, code: ErrorCode): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = messageOf(cause)
      .replace(/\s+/g, " ")
      .replace(/ in JSON at position (\d+).*/, (_, position: string) => {
        const lines = text.slice(0, Number(position)).split("\n");
        return ` at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
      });
    const fix = "JSON takes straight double quotes, and no comments or trailing commas.";
    throw new PoiskError(code, `${source} is not valid JSON: ${reason}. ${fix}`, { cause });
  }
}

/** `validate` for a stored result, to which a later Poisk may have added keys. Those are left out. */
export function validateStored<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const known = structuredClone(value);
  for (const issue of result.error.issues) {
    if (issue.code !== "unrecognized_keys") continue;
    const owner = issue.path.reduce((outer, key) => Reflect.get(outer as object, key), known);
    for (const key of issue.keys) Reflect.deleteProperty(owner as object, key);
  }
  return validate(schema, known, source, "folder");
}
