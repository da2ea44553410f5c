import { z } from "zod";
import { baselineSchema, resolvedRulesSchema } from "../contract/competition.ts";
import { contestFileSchema } from "../contract/contest.ts";
import { manifestSchema } from "../contract/manifest.ts";

const plannedSchema = contestFileSchema
  .pick({ problems: true, plan: true, problemWarnings: true })
  .extend({ rules: resolvedRulesSchema });
/** A contest without its solvers. */
export type Planned = z.output<typeof plannedSchema>;

/** frozen.json: the organizer's own copy of what was announced. It names the private problems. */
export const frozenSchema = z.strictObject({
  /** The config's keys that may not change, with the defaults filled in. */
  config: z.record(z.string(), z.json()),
  baselines: z.array(baselineSchema.extend({ manifest: manifestSchema, isBundled: z.boolean() })),
  final: plannedSchema,
  practice: plannedSchema,
});
export type Frozen = z.output<typeof frozenSchema>;
