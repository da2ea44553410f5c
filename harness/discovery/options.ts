import { runInNewContext } from "node:vm";
import type { Entrant } from "../contract/contest.ts";
import type { Manifest } from "../contract/manifest.ts";
import { type ErrorCode, messageOf, PoiskError } from "../util/errors.ts";
import { suggest } from "../util/suggest.ts";

type Options = Entrant["options"];
const TIMEOUT_MS = 5000;

/** Holds `values` against the manifest's schemas, which are themselves checked on the way. */
export async function checkOptions(
  manifest: Manifest,
  values: Options,
  source: string,
  code: ErrorCode,
): Promise<void> {
  const declared = Object.keys(manifest.options);
  const unknown = Object.keys(values).find((name) => !declared.includes(name));
  if (unknown !== undefined) {
    throw new PoiskError(
      code,
      `${source}: ${manifest.name} has no option "${unknown}". ${suggest(unknown, declared)}`,
    );
  }
  if (declared.length === 0) return;
  const { Ajv } = await import("ajv");
  for (const [name, schema] of Object.entries(manifest.options)) {
    const check = (): string | undefined => {
      const { $schema: _dialect, $async: _async, ...body } = schema;
      const accepts = new Ajv({ strict: false, logger: false, validateSchema: false, meta: false }).compile(
        body,
      );
      if (!Object.hasOwn(values, name) || accepts(values[name])) return undefined;
      const [{ instancePath, message, params }] = accepts.errors ?? [];
      const allowed = "allowedValues" in params ? ` (${JSON.stringify(params.allowedValues)})` : "";
      return `${instancePath} ${message}${allowed}, but is ${JSON.stringify(values[name])}`;
    };
    let flaw: string | undefined;
    try {
      // A stranger's pattern can take for ever; only a timeout stops a regular expression.
      flaw = runInNewContext("check()", { check }, { timeout: TIMEOUT_MS });
    } catch (error) {
      flaw = ` has no usable JSON Schema: ${messageOf(error)}`;
    }
    if (flaw !== undefined) throw new PoiskError(code, `${source}: options.${name}${flaw}`);
  }
}
