import * as z from "zod/mini";
import { LIMITS } from "../../contract/limits.ts";
import type { ProblemData, ProblemDefinition, ProblemFunction } from "../../contract/problem.ts";
import { PoiskError } from "../../util/errors.ts";
import type { RemoteProblem } from "./remote.ts";
import type { ProblemRequest } from "./requests.ts";

/** A definition whose every answer comes, validated, from a problem's own process. */
export function proxyDefinition(id: string, remote: RemoteProblem): ProblemDefinition {
  const ask = <Schema extends z.ZodMiniType>(schema: Schema, request: ProblemRequest): z.output<Schema> => {
    const result = schema.safeParse(remote.ask(request));
    if (!result.success) throw new PoiskError("problem", `The problem ${id} gave a malformed answer.`);
    return result.data;
  };

  const create = (n: number): ProblemData => {
    const vector = z.pipe(
      z.custom<Float64Array>((value) => value instanceof Float64Array && value.length === n),
      z.transform((value) => Float64Array.from(value)),
    );
    const rows = z.array(z.object({ a: vector, b: z.number() }));
    const dataSchema = z.object({
      x0: vector,
      minimizer: vector,
      optimalValue: z.number(),
      flatDirections: z.array(vector),
      bounds: z.optional(z.object({ lower: vector, upper: vector })),
      equalities: rows,
      inequalities: rows,
      m: z.int().check(z.gte(0), z.lte(LIMITS.constraints)),
    });
    const answerSchema = z.object({ f: z.custom<number>((value) => typeof value === "number"), g: vector });
    const remoteFunction =
      (part?: number): ProblemFunction =>
      (x) =>
        ask(answerSchema, { type: "evaluate", n, x, part });
    const { m, ...data } = ask(dataSchema, { type: "create", n });
    return {
      ...data,
      evaluate: remoteFunction(),
      constraints: Array.from({ length: m }, (_, i) => remoteFunction(i)),
    };
  };

  const { optimum } = ask(z.object({ optimum: z.optional(z.enum(["proven", "best-known"])) }), {
    type: "describe",
  });
  return { id, dimension: "any", optimum, create };
}
