import { randomUUID } from "node:crypto";
import { appendFileSync, closeSync, createReadStream, fdatasyncSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { Redis } from "ioredis";
import { MiB } from "../../contract/limits.ts";
import { writing } from "../../store/files.ts";
import { messageOf } from "../../util/errors.ts";
import type { ContestKeys } from "./wire.ts";

export interface TraceTicket {
  id: string;
  pieces: number;
}

const TRACE_SECONDS = 3600;
export const TRACE_ADVICE = 'Raise the maxmemory of Redis, or start a new contest with trace: "digest"';

export async function uploadTrace(redis: Redis, keys: ContestKeys, path: string): Promise<TraceTicket> {
  const ticket = { id: randomUUID(), pieces: 0 };
  const key = keys.trace(ticket.id);
  try {
    for await (const piece of createReadStream(path, { highWaterMark: MiB })) {
      // By number, since a command may be sent twice across a reconnection.
      await Promise.all([redis.hset(key, String(ticket.pieces++), piece), redis.expire(key, TRACE_SECONDS)]);
    }
  } catch (cause) {
    // Frees the memory, or Redis would refuse the report of this failure too.
    await redis.del(key);
    throw new Error(`Redis did not take its trace (${messageOf(cause)}). ${TRACE_ADVICE}`, { cause });
  }
  return ticket;
}

/** False if Redis lost a piece. */
export async function downloadTrace(
  redis: Redis,
  keys: ContestKeys,
  { id, pieces }: TraceTicket,
  path: string,
): Promise<boolean> {
  const file = writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    return openSync(path, "w");
  });
  try {
    for (let number = 0; number < pieces; number++) {
      const piece = await redis.hgetBuffer(keys.trace(id), String(number));
      if (piece === null) return false;
      writing(path, () => appendFileSync(file, piece));
    }
    writing(path, () => fdatasyncSync(file));
    return true;
  } finally {
    closeSync(file);
  }
}
