import type { Rules } from "../contract/config.ts";
import type { InstanceId } from "../contract/identity.ts";
import type { LoadedDefinition, Problem } from "../contract/problem.ts";
import { createRandom } from "../util/random.ts";
import { drawOf, instantiate } from "./instance.ts";
import { instanceSeed } from "./seeds.ts";
import { makeVariant } from "./variant.ts";

/** The instance that a contest's seed stands for: the same for every solver, on every machine. */
export function buildInstance(
  definition: LoadedDefinition,
  id: InstanceId,
  rules: Pick<Rules, "generator">,
  seed: string,
): Problem {
  const problem = instantiate(definition, id.n, drawOf(id, seed));
  if (id.variant === 0) return problem;
  const random = createRandom(instanceSeed(seed, ["variant"], id));
  return makeVariant(problem, id.variant, rules.generator.condition, random);
}
