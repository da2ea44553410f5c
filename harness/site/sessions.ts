import { createHmac, timingSafeEqual } from "node:crypto";
import { statSync } from "node:fs";
import type { FastifyReply, FastifyRequest } from "fastify";
import { DAY_MS } from "../competition/derivations.ts";
import { TEAMS_FILE } from "../competition/layout.ts";
import type { Competition } from "../competition/state.ts";
import { readTeams, type Team, tokenHash } from "../competition/teams.ts";
import { RequestError } from "./request-error.ts";

/** A team that is signed in with a browser. */
export interface Session {
  team: string;
  /** Each of its forms holds this, which another site cannot know. */
  formKey: string;
}

function isEqual(a: string, b: string): boolean {
  const [first, second] = [Buffer.from(a), Buffer.from(b)];
  return first.length === second.length && timingSafeEqual(first, second);
}

export function requireFormKey({ formKey }: Session, given: unknown): void {
  if (typeof given !== "string" || !isEqual(given, formKey))
    throw new RequestError(403, "This form is out of date, or comes from another site. Load the page again.");
}

/** Browsers say where a request comes from. Other programs send neither header, and have no victim's cookie. */
export function isFromAnotherSite({ headers, host }: FastifyRequest): boolean {
  const { "sec-fetch-site": site, origin } = headers;
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  return origin !== undefined && (!URL.canParse(origin) || new URL(origin).host !== host);
}

/**
 * Tells which team sent a request. A cookie holds no token: it is signed together with the token's hash,
 * so it outlives a restart of the site but not a new token.
 */
export class Sessions {
  readonly #competition: Competition;
  readonly #days: number;
  readonly #key: Buffer;
  /** Browsers share cookies among the ports of a host, where other competitions may run. */
  readonly #cookie: string;
  #known: { version: string; teams: Team[] } | undefined;

  constructor(competition: Competition, days: number) {
    this.#competition = competition;
    this.#days = days;
    this.#key = createHmac("sha256", competition.signingKey()).update("sessions").digest();
    this.#cookie = `poisk-${competition.hash.slice(0, 8)}`;
  }

  #teams(): Team[] {
    const stats = statSync(this.#competition.path(TEAMS_FILE), { throwIfNoEntry: false });
    const version = `${stats?.ino} ${stats?.mtimeMs}`;
    if (this.#known?.version !== version) this.#known = { version, teams: readTeams(this.#competition) };
    return this.#known.teams;
  }

  #sign(...parts: string[]): string {
    return createHmac("sha256", this.#key).update(JSON.stringify(parts)).digest("hex");
  }

  #teamWith(token: string): Team | undefined {
    const hash = tokenHash(token.trim());
    return this.#teams().find((team) => team.tokenHash === hash);
  }

  /** The team whose token is in the Authorization header. */
  bearerOf({ headers }: FastifyRequest): string | undefined {
    const token = /^Bearer (.+)$/i.exec(headers.authorization ?? "")?.[1];
    return token && this.#teamWith(token)?.name;
  }

  sessionOf({ cookies }: FastifyRequest): Session | undefined {
    const [, end = "0", signature = "", name] =
      /^(\d+)\.(\w+)\.(.+)$/.exec(cookies?.[this.#cookie] ?? "") ?? [];
    const team = Number(end) > Date.now() && this.#teams().find((known) => known.name === name);
    if (!team || !isEqual(signature, this.#sign("cookie", team.tokenHash, end))) return undefined;
    return { team: team.name, formKey: this.#sign("form", signature) };
  }

  /** Gives whether the token is a team's. */
  signIn(reply: FastifyReply, token: string): boolean {
    const team = this.#teamWith(token);
    if (team === undefined) return false;
    const end = Date.now() + this.#days * DAY_MS;
    const value = `${end}.${this.#sign("cookie", team.tokenHash, String(end))}.${team.name}`;
    reply.setCookie(this.#cookie, value, {
      path: "/",
      httpOnly: true,
      sameSite: "lax",
      secure: "auto",
      expires: new Date(end),
    });
    return true;
  }

  signOut(reply: FastifyReply): void {
    reply.clearCookie(this.#cookie, { path: "/" });
  }
}
