import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { ContestConfig } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import { loadConfig } from "../discovery/config.ts";
import type { Workspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { type CheckedOptions, type Overrides, overridesSchema } from "./options.ts";
import { type Preparation, prepareContest } from "./prepare.ts";
import { archivedPreparation, type Invocation, readInvocation } from "./resume.ts";
import { chooseSeed, type Seed } from "./seed.ts";

export interface Setup {
  preparation: Preparation;
  seed: Seed;
  invocation: Invocation;
  /** The config's folder. */
  base: string;
}

/** On a resume, what is given again takes the place of what was given first. */
function mergeOverrides(earlier: Overrides | undefined, given: Overrides): Overrides {
  const hasSeed = given.seed !== undefined || given.seedFile !== undefined;
  const kept = hasSeed ? { ...earlier, seed: undefined, seedFile: undefined } : earlier;
  return { ...kept, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** Works out the contest that is asked for; on a resume, from how `stored` was started. */
export async function setUp(
  config: ContestConfig | string | undefined,
  options: CheckedOptions,
  stored: ContestFile | undefined,
  workspace: Workspace,
): Promise<Setup> {
  const directory = options.resume ? options.out : undefined;
  const earlier = directory === undefined ? undefined : readInvocation(directory);
  const given = overridesSchema.strip().parse(options);
  const overrides = mergeOverrides(earlier?.overrides ?? { seed: stored?.seed }, given);
  const cwd = resolve(options.directory ?? ".");
  const hasNewPaths = given.solvers !== undefined || given.problems !== undefined;
  const here = earlier && !hasNewPaths && existsSync(earlier.here) ? earlier.here : cwd;

  const isConfigAtHand =
    earlier !== undefined && !earlier.isInline && existsSync(earlier.config ?? earlier.here);
  if (directory !== undefined && config === undefined && !isConfigAtHand) {
    if (stored === undefined)
      throw new PoiskError("usage", "The contest stopped before it began. Give its config again.");
    if (earlier)
      options.onEvent?.({
        type: "notice",
        text: "The config is not at hand; going on from the folder's archive.",
      });
    const preparation = archivedPreparation(directory, stored, earlier?.python ?? "python3");
    const invocation = { here, isInline: true, python: preparation.python, ...earlier, overrides };
    return { preparation, seed: chooseSeed(overrides, undefined), invocation, base: here };
  }

  // A contest that had no config file goes on without one, whatever has appeared since.
  const recalled = earlier && (earlier.config ?? {});
  const loaded = await loadConfig(
    config ?? recalled,
    config === undefined ? (earlier?.here ?? cwd) : cwd,
    workspace,
  );
  const seed = chooseSeed(overrides, loaded.config.seed);
  const preparation = await prepareContest(loaded, overrides, here, workspace);
  const isInline = typeof config === "object";
  if (isInline && seed.source === "given") overrides.seed = seed.seed;
  const invocation = { here, config: loaded.file, isInline, python: preparation.python, overrides };
  return { preparation, seed, invocation, base: loaded.base };
}
