import * as z from "zod/mini";
import type { CreatedData, LoadedDefinition, PartialProblemData } from "../../contract/problem.ts";
import { encodeFrame, HEADER_BYTES } from "../../contract/protocol.ts";
import type { Evaluation } from "../../contract/solver.ts";
import { dataSchema, requireShape } from "../../generator/data-schema.ts";
import { publicDraw } from "../../generator/instance.ts";
import type { RemoteProblem } from "./remote.ts";
import { type CreateRequest, REQUEST } from "./requests.ts";

const descriptionSchema = z.object({ definition: z.unknown(), imports: z.optional(z.array(z.string())) });
const factsSchema = z.object({
  dimension: z.union([z.number(), z.array(z.number()), z.literal("any")]),
  convex: z.optional(z.boolean()),
  minDimension: z.optional(z.number()),
  optimum: z.optional(z.enum(["proven", "best-known"])),
});
const createdSchema = z.object({ data: z.unknown(), drawn: z.boolean() });

/** What a problem's file defines, unchecked, and the files of its own that it has imported. */
export function describeRemote(remote: RemoteProblem): z.output<typeof descriptionSchema> {
  remote.ask(encodeFrame(REQUEST.describe));
  return remote.parsed(descriptionSchema);
}

/** An instance whose every answer comes from the problem's process. */
function createRemote(remote: RemoteProblem, request: CreateRequest): CreatedData {
  const { n } = request;
  // The process holds one instance. After a restart, or after another instance, this one is created again.
  let generation = 0;
  const create = (): void => {
    generation = ++remote.generation;
    remote.ask(encodeFrame(REQUEST.create, Buffer.from(JSON.stringify(request))));
  };
  create();
  const created = remote.parsed(createdSchema);
  requireShape(`create(${n})`, dataSchema(n), created.data);

  const memory = new ArrayBuffer(HEADER_BYTES + 8 * (n + 1));
  const header = new Uint32Array(memory, 0, 2);
  const doubles = new Float64Array(memory, HEADER_BYTES);
  const [frame, frameWithMu] = [n, n + 1].map((count) => new Uint8Array(memory, 0, HEADER_BYTES + 8 * count));
  const call = (kind: number, x: Float64Array, answerLength: number): Float64Array => {
    if (generation !== remote.generation) create();
    const sent = kind === REQUEST.smoothed ? frameWithMu : frame;
    header[0] = kind;
    header[1] = sent.length - HEADER_BYTES;
    doubles.set(x);
    if (remote.ask(sent) !== 8 * answerLength) throw remote.end("gave an answer of the wrong size");
    return remote.doubles;
  };
  // `problemOf` copies each answer.
  const answer = { f: 0, g: new Float64Array(n) };
  const pair = (kind: number, x: Float64Array): Evaluation => {
    const numbers = call(kind, x, 1 + n);
    answer.f = numbers[0];
    for (let i = 0; i < n; i++) answer.g[i] = numbers[1 + i];
    return answer;
  };
  const smoothed = (x: Float64Array, mu: number): Evaluation => {
    doubles[n] = mu;
    return pair(REQUEST.smoothed, x);
  };

  const given = created.data as PartialProblemData;
  const data: PartialProblemData = {
    ...given,
    evaluate: (x) => pair(REQUEST.evaluate, x),
    value: given.value && ((x) => call(REQUEST.value, x, 1)[0]),
    smoothed: given.smoothed && smoothed,
    constraints: given.constraints?.map((_, k) => (x) => pair(REQUEST.constraint + k, x)),
  };
  return { data, drawn: created.drawn };
}

export function proxyDefinition(id: string, remote: RemoteProblem): LoadedDefinition {
  const facts = factsSchema.safeParse(describeRemote(remote).definition).data;
  if (facts === undefined) throw remote.end("gave a definition that is not valid");
  const createFromSeed = (n: number, seed: string): CreatedData => createRemote(remote, { n, seed });
  const create = (n: number): PartialProblemData => createFromSeed(n, publicDraw(id, n).seed).data;
  return { id, ...facts, create, createFromSeed };
}
