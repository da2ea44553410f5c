import { z } from "zod";
import { LIMITS } from "../contract/limits.ts";
import { messageOf, PoiskError, systemCodeOf } from "../util/errors.ts";
import { shorten } from "../util/text.ts";
import { SITE_LIMITS } from "./limits.ts";

const ANSWER_SECONDS = 30;
const errorSchema = z.object({ error: z.string() });

/** A failure that may pass: no connection, a restart, or too many requests. */
export class SiteUnavailable extends PoiskError {
  constructor(message: string) {
    super("site", message);
  }
}

/** Undefined for an answer that is too long, or no JSON. */
async function jsonOf({ body }: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > LIMITS.contestFileBytes) return undefined;
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

/** An author's connection to a competition's site. */
export class SiteClient {
  readonly origin: string;
  /** Whether nobody on the way can read the token. */
  readonly isPrivate: boolean;
  readonly signal: AbortSignal | undefined;
  readonly #token: string;

  constructor(address: string, token: string, signal?: AbortSignal) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (url === undefined || !/^https?:$/.test(url.protocol))
      throw new PoiskError("usage", "--to takes the site's address, such as https://contest.example.org.");
    this.origin = url.origin;
    this.isPrivate = url.protocol === "https:" || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
    this.signal = signal;
    this.#token = token;
  }

  async #fetch(path: string, body: FormData | undefined): Promise<{ status: number; json: unknown }> {
    const timeout = AbortSignal.timeout(1000 * (body ? SITE_LIMITS.requestSeconds : ANSWER_SECONDS));
    try {
      const response = await fetch(this.origin + path, {
        method: body ? "POST" : "GET",
        // Only the API needs the token, so an address that is not a competition's site never gets it.
        headers: path.startsWith("/api/") ? { authorization: `Bearer ${this.#token}` } : {},
        body,
        redirect: "manual",
        signal: this.signal ? AbortSignal.any([this.signal, timeout]) : timeout,
      });
      return { status: response.status, json: await jsonOf(response) };
    } catch (error) {
      this.signal?.throwIfAborted();
      const { cause = error } = error as Error;
      const code = systemCodeOf(cause);
      throw new SiteUnavailable(
        `Cannot reach the site at ${this.origin} (${typeof code === "string" ? code : messageOf(cause)}).`,
      );
    }
  }

  async call<Schema extends z.ZodType>(
    path: string,
    schema: Schema,
    body?: FormData,
  ): Promise<z.output<Schema>> {
    const { status, json } = await this.#fetch(path, body);
    const answer = schema.safeParse(json);
    if (status < 300 && answer.success) return answer.data;
    const refusal = errorSchema.safeParse(json).data?.error;
    if (status >= 500 || (status === 429 && !body))
      throw new SiteUnavailable(
        shorten(
          refusal ?? `The site at ${this.origin} answers with the status ${status}.`,
          LIMITS.messageLength,
        ),
      );
    if (refusal !== undefined && path.startsWith("/api/"))
      throw new PoiskError("usage", shorten(refusal, LIMITS.messageLength));
    if (status === 413)
      throw new PoiskError(
        "usage",
        "The upload is too large for the proxy in front of the site. Tell the organizer.",
      );
    const fault =
      status >= 300 && status < 400
        ? "redirects to another address"
        : "does not answer as a competition's site does";
    throw new PoiskError("usage", `--to: ${this.origin} ${fault} (status ${status}). Check the address.`);
  }
}
