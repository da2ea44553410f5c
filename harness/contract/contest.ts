import { z } from "zod";
import { ISOLATIONS, rulesSchema } from "./config.ts";
import { innerPathSchema, nameSchema, sha256Schema } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { manifestSchema } from "./manifest.ts";
import { CONSTRAINT_KINDS } from "./problem.ts";
import type { RunPoints, RunRecord } from "./record.ts";

export const FORMAT_VERSION = 1;

/** The files of a submission or a problem, npm packages included. */
const fileListSchema = z
  .array(
    z.strictObject({ path: innerPathSchema, sha256: sha256Schema, executable: z.literal(true).optional() }),
  )
  .max(LIMITS.submissionFiles);
export type FileList = z.output<typeof fileListSchema>;

const entrantSchema = z.strictObject({
  name: nameSchema,
  manifest: manifestSchema,
  /** With the manifest's defaults filled in. */
  options: z.record(z.string(), z.json()),
  hash: sha256Schema,
  files: fileListSchema,
});
export type Entrant = z.output<typeof entrantSchema>;

const problemEntrySchema = z.strictObject({
  id: nameSchema,
  /** The suite through which it entered this contest. */
  suite: nameSchema,
  description: z.string().optional(),
  source: z.string().optional(),
  convex: z.boolean(),
  optimum: z.enum(["proven", "best-known"]),
  dimension: z.union([z.int().positive(), z.literal("any"), z.array(z.int().positive())]),
  minDimension: z.int().positive().optional(),
  entry: innerPathSchema,
  hash: sha256Schema,
  files: fileListSchema,
});
export type ProblemEntry = z.output<typeof problemEntrySchema>;

/** A problem at one size. In stage two it stands for each of its variants. */
const plannedSizeSchema = z.strictObject({
  stage: z.literal([1, 2]),
  problem: nameSchema,
  n: z.int().min(1).max(LIMITS.dimension),
  group: z.string(),
  constraints: z.array(z.enum(CONSTRAINT_KINDS)),
});
export type PlannedSize = z.output<typeof plannedSizeSchema>;

/** contest.json */
export const contestFileSchema = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  harnessVersion: z.string(),
  nodeVersion: z.string(),
  pythonVersion: z.string().optional(),
  machine: z.strictObject({
    platform: z.string(),
    arch: z.string(),
    cpu: z.string(),
    cores: z.int(),
    memoryGiB: z.number(),
  }),
  startedAt: z.iso.datetime(),
  config: rulesSchema.extend({ solvers: z.array(nameSchema), problems: z.array(nameSchema) }),
  /** The isolation used. */
  isolation: z.enum(ISOLATIONS),
  /** One call of an idle solver, where solvers sit behind a pipe. It is part of their method time. */
  roundTripSeconds: z.number().optional(),
  warnings: z.array(z.string()),
  solvers: z.array(entrantSchema),
  rejected: z.array(z.strictObject({ name: z.string(), reason: z.string() })),
  problems: z.array(problemEntrySchema),
  /** In the order of the tables' groups. */
  plan: z.array(plannedSizeSchema),
  /** "default" is the open seed that everyone knows; "sealed" came from a seed file. */
  seedSource: z.enum(["default", "given", "sealed"]),
  commitment: sha256Schema,
  // These three appear together, when the contest is over.
  seed: z.string().optional(),
  finishedAt: z.iso.datetime().optional(),
  resultDigest: sha256Schema.optional(),
});
export type ContestFile = z.output<typeof contestFileSchema>;

/** A contest folder as read from disk. It is partial while `contest.resultDigest` is absent. */
export interface ContestFolder {
  contest: ContestFile;
  runs: RunRecord[];
  /** Streams checkpoints.jsonl, parsing only the lines whose run key is wanted. */
  readPoints(wanted?: (run: string) => boolean): Iterable<RunPoints>;
}
