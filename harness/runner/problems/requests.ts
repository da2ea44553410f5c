// The frames between the harness and a problem's process. server-main.ts and server.py answer them.

/**
 * `describe` and `create` are answered in JSON. The others carry x as doubles (and then mu, for `smoothed`),
 * and are answered with f and g as doubles. Constraint k has the kind `constraint` + k.
 */
export const REQUEST = { describe: 1, create: 2, evaluate: 3, value: 4, smoothed: 5, constraint: 6 } as const;

export interface CreateRequest {
  n: number;
  /** Of the stream that `random` gives. */
  seed: string;
}

/** JSON has no functions, infinities, NaN or −0, so they travel as { "$": "function" }, { "$": "NaN" } and so on. */
export function encodeData(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (typeof value === "function") return { $: "function" };
    if (value instanceof Float64Array) return [...value];
    if (Object.is(value, -0)) return { $: "-0" };
    return typeof value === "number" && !Number.isFinite(value) ? { $: String(value) } : value;
  });
}

export function decodeData(text: string): unknown {
  return JSON.parse(text, (_, value) => {
    if (typeof value?.$ !== "string") return value;
    return value.$ === "function" ? (): void => {} : Number(value.$);
  });
}

/** Why a problem's process could not answer. `advice` says what went wrong and the fix, after a subject. */
export interface Failure {
  message: string;
  advice?: string;
  /** Python cannot import a module. */
  lacksModule?: boolean;
}
