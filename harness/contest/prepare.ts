import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { type Rules, rulesSchema } from "../contract/config.ts";
import type { PlannedSize, ProblemEntry } from "../contract/contest.ts";
import { type ConstraintKind, constraintKinds } from "../contract/problem.ts";
import { type LoadedConfig, pythonCommand } from "../discovery/config.ts";
import { type ChosenProblem, chooseProblems, findProblems } from "../discovery/problems.ts";
import { discoverSolvers, type Rejection } from "../discovery/solvers.ts";
import { checkedInstance } from "../generator/validate.ts";
import { makePlan } from "../rules/planning.ts";
import { describeSizes } from "../rules/sizes.ts";
import type { ProblemFiles, Submission } from "../staging/submission.ts";
import type { Workspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { isInside, shownPath } from "../util/paths.ts";
import type { Overrides } from "./options.ts";

/** A contest with everything found and checked, before anything is written or run. */
export interface Preparation {
  rules: Rules;
  submissions: Submission[];
  rejected: Rejection[];
  problems: (ProblemEntry & ProblemFiles)[];
  plan: PlannedSize[];
  python: string;
  /** What solvers must not see. */
  hidden: string[];
}

function entryOf({ id, suite, facts, entry, snapshot }: ChosenProblem): ProblemEntry & ProblemFiles {
  return { id, suite, ...facts, entry, hash: snapshot.hash, files: snapshot.files, snapshot };
}

function planFor(chosen: ChosenProblem[], choices: string[], rules: Rules, source: string): PlannedSize[] {
  const definitions = new Map(chosen.map(({ definition }) => [definition.id, definition]));
  const kinds = new Map<string, ConstraintKind[]>();
  const plan = makePlan(chosen.map(entryOf), rules, (id, n) => {
    const definition = definitions.get(id) as ChosenProblem["definition"];
    const known = kinds.get(`${id} ${n}`) ?? constraintKinds(checkedInstance(definition, n));
    kinds.set(`${id} ${n}`, known);
    return known;
  });
  // A suite's problem may sit a contest out, but not one that was named, nor all of them.
  const present = new Set(plan.filter(({ stage }) => stage === 1).map(({ problem }) => problem));
  const absent = [...definitions.values()].find(
    ({ id }) => !present.has(id) && (choices.includes(id) || present.size === 0),
  );
  if (absent === undefined) return plan;
  throw new PoiskError(
    "config",
    `${source}: dimensions: ${absent.id} is offered only at ${describeSizes(absent)}. Add such a size.`,
  );
}

/** `here` is where the paths among the overrides start. */
export async function prepareContest(
  loaded: LoadedConfig,
  overrides: Overrides,
  here: string,
  workspace: Workspace,
): Promise<Preparation> {
  const { config, base, source } = loaded;
  const {
    dimensions = config.dimensions,
    isolation = config.isolation,
    trace = config.trace,
    seedFile,
  } = overrides;
  const rules = rulesSchema.strip().parse({ ...config, dimensions, isolation, trace });
  const choices = overrides.problems ?? config.problems;
  // Both are awaited before either's error leaves, so that no work outlives the workspace.
  const [field, catalog] = await settled([
    discoverSolvers(loaded, workspace, overrides.solvers, here),
    findProblems(base, choices, workspace, overrides.problems ? here : base),
  ]);
  const chosen = chooseProblems(catalog, choices, overrides.problems ? "--problems" : `${source}: problems`);
  const plan = planFor(chosen, choices, rules, source);

  const secret = seedFile === undefined ? [] : [realpathSync(seedFile)];
  const exposing = field.folders.find((folder) => secret.some((file) => isInside(file, folder)));
  if (exposing)
    throw new PoiskError("usage", `The seed file lies in the plugin ${shownPath(exposing)}. Move it out.`);
  const problemFolders = catalog.problems.flatMap(({ snapshot }) =>
    snapshot.files.map((file) => dirname(snapshot.locate(file))),
  );
  return {
    rules,
    submissions: field.submissions,
    rejected: field.rejected,
    problems: chosen.map(entryOf),
    plan,
    python: pythonCommand(config.python, base),
    hidden: [base, ...field.folders, ...problemFolders, ...secret],
  };
}

async function settled<A, B>(promises: [Promise<A>, Promise<B>]): Promise<[A, B]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
