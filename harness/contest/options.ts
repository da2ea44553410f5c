import { z } from "zod";
import { configSchema, isolationSchema, seedSchema, traceSchema } from "../contract/config.ts";
import { callbackSchema } from "../contract/fields.ts";
import { LIMITS } from "../contract/limits.ts";
import type { RunRecord } from "../contract/record.ts";

export type ContestEvent =
  | { type: "notice" | "warning"; text: string }
  /** The folder exists and can be resumed from here on. */
  | { type: "opened"; directory: string }
  | { type: "stage"; stage: 1 | 2; total: number; done: number }
  | { type: "run"; record: RunRecord };

const names = z.array(z.string().min(1)).min(1);

/** Settings that take the place of the config's. */
export const overridesSchema = z.strictObject({
  solvers: names.optional(),
  problems: names.optional(),
  dimensions: configSchema.shape.dimensions.unwrap().optional(),
  isolation: isolationSchema.optional(),
  trace: traceSchema.optional(),
  seed: seedSchema.optional(),
  seedFile: z.string().min(1).optional(),
  /** A finished contest's folder, to take equal runs from. */
  reuse: z.string().min(1).optional(),
  /** Take no run from any other contest. */
  fresh: z.boolean().optional(),
});
export type Overrides = z.output<typeof overridesSchema>;

export const runOptionsSchema = overridesSchema
  .extend({
    /** Where to look for a config, and where the paths of a config object start. */
    directory: z.string().optional(),
    out: z.string().min(1).optional(),
    jobs: z.int().min(1).max(LIMITS.jobs).optional(),
    resume: z.boolean().optional(),
    redis: z.string().optional(),
    python: z.string().min(1).optional(),
    signal: z.instanceof(AbortSignal).optional(),
    onEvent: callbackSchema<(event: ContestEvent) => void>().optional(),
  })
  .refine(
    ({ seed, seedFile }) => seed === undefined || seedFile === undefined,
    "give a seed or a seed file, not both",
  )
  .refine(({ reuse, fresh }) => reuse === undefined || !fresh, "give --reuse or --fresh, not both")
  .refine(
    ({ resume, out }) => !resume || out !== undefined,
    "to resume, name the contest's folder with --out",
  );

export type RunOptions = z.input<typeof runOptionsSchema>;
export type CheckedOptions = z.output<typeof runOptionsSchema>;
