import type { FastifyReply, RouteShorthandOptions } from "fastify";
import type { Markup } from "../../report/page/markup.ts";
import { RequestError } from "../request-error.ts";

export const JSON_TYPE = "application/json; charset=utf-8";
export const TEXT_TYPE = "text/plain; charset=utf-8";
export const HTML_TYPE = "text/html; charset=utf-8";

export function sendPage(reply: FastifyReply, page: Markup): FastifyReply {
  return reply.type(HTML_TYPE).send(page.source);
}

export function asDownload(reply: FastifyReply, name: string, type: string): FastifyReply {
  return reply
    .type(type)
    .header("content-disposition", `attachment; filename*=UTF-8''${encodeURIComponent(name)}`);
}

export function rateLimit(
  max: number,
  what: string,
): {
  max: number;
  timeWindow: number;
  errorResponseBuilder(request: unknown, context: { ttl: number }): Error;
} {
  return {
    max,
    timeWindow: 60_000,
    errorResponseBuilder: (_request, { ttl }) =>
      new RequestError(
        429,
        `The rate limit is ${max} ${what} a minute. Try again in ${Math.ceil(ttl / 1000)} s.`,
        Date.now() + ttl,
      ),
  };
}

/** A route's own rate limit, in place of the site's. */
export function limited(max: number, what: string): RouteShorthandOptions {
  return { config: { rateLimit: rateLimit(max, what) } };
}
