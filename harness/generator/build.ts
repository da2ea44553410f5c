import type { Rules } from "../contract/config.ts";
import type { InstanceId } from "../contract/identity.ts";
import type { Problem, ProblemDefinition } from "../contract/problem.ts";
import { createRandom } from "../util/random.ts";
import { instantiate } from "./instance.ts";
import { instanceSeed } from "./seeds.ts";
import { makeVariant } from "./variant.ts";

/** The instance that a contest's seed stands for: the same for every solver, on every machine. */
export function buildInstance(
  definition: ProblemDefinition,
  id: InstanceId,
  rules: Pick<Rules, "generator">,
  seed: string,
): Problem {
  if (id.variant === 0) return instantiate(definition, id.n);
  const problem = instantiate(definition, id.n, instanceSeed(seed, ["draw"], id));
  const random = createRandom(instanceSeed(seed, ["variant"], id));
  return makeVariant(problem, id.variant, rules.generator.condition, random);
}
