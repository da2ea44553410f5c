import { z } from "zod";
import { hashedFilesSchema, innerPathSchema, nameSchema } from "./fields.ts";

/** A problem as contest.json describes it. */
export const problemEntrySchema = z.strictObject({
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
  ...hashedFilesSchema.shape,
});
export type ProblemEntry = z.output<typeof problemEntrySchema>;
