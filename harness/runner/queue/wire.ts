import { z } from "zod";
import { contestFileSchema } from "../../contract/contest.ts";
import { sha256Schema } from "../../contract/fields.ts";
import { runIdSchema, runResultSchema } from "../../contract/record.ts";

/** What a coordinator and its workers tell each other through Redis. */

export const QUEUE = "poisk";
/** A contest's keys expire this long after its coordinator last touched them. */
export const KEY_SECONDS = 120;

export interface ContestKeys {
  /** The harness's version, apart from the rest, whose form may change with it. */
  version: string;
  description: string;
  /** A hash of the submissions' and problems' files, by their SHA-256. */
  files: string;
  /** A list of reports. */
  reports: string;
  /** A hash of the pieces of one full trace, by number. */
  trace(id: string): string;
}

export function keysOf(contest: string): ContestKeys {
  const key = (name: string): string => `poisk:${contest}:${name}`;
  return {
    version: key("version"),
    description: key("description"),
    files: key("files"),
    reports: key("reports"),
    trace: (id) => key(`trace:${id}`),
  };
}

export const queuedContestSchema = z.strictObject({
  contest: contestFileSchema,
  seed: z.string(),
  bundled: z.array(z.string()),
});
export type QueuedContest = z.output<typeof queuedContestSchema>;

export const jobSchema = z.object({
  contest: sha256Schema,
  id: runIdSchema,
  group: z.string(),
});
export type JobData = z.output<typeof jobSchema>;

export const reportSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("result"),
    version: z.string(),
    result: runResultSchema,
    trace: z.object({ id: z.uuid(), pieces: z.int().min(0) }).optional(),
  }),
  z.object({ type: z.literal("failure"), run: z.string(), machine: z.string(), reason: z.string() }),
  z.object({ type: z.literal("refusal"), machine: z.string(), reason: z.string() }),
]);
export type Report = z.output<typeof reportSchema>;
