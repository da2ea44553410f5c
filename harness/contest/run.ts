import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { ContestConfig } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { type RankingFile, rankingFile } from "../ranking/ranking-file.ts";
import { RunEnvironment } from "../runner/environment.ts";
import { measureRoundTrip } from "../runner/idle/round-trip.ts";
import { chooseIsolation } from "../runner/isolation/choose.ts";
import { LocalRunner, prepareWorkers } from "../runner/pool/local-runner.ts";
import type { Runner } from "../runner/runner.ts";
import { type Workspace, withWorkspace } from "../staging/workspace.ts";
import { makeNewFolder, refuseToOverwrite } from "../store/create.ts";
import { validate } from "../util/validate.ts";
import { admitField } from "./admit.ts";
import { describeContest } from "./describe.ts";
import { ClaimedFolder } from "./folder.ts";
import { type CheckedOptions, type RunOptions, runOptionsSchema } from "./options.ts";
import { type Setup, setUp } from "./resolve.ts";
import { refuseChanges } from "./resume.ts";
import { holdStages } from "./stages.ts";
import { traceEstimate } from "./trace-estimate.ts";

export interface ContestResult {
  directory: string;
  contest: ContestFile;
  runs: RunRecord[];
  ranking: RankingFile;
}

/** What to undo when a contest ends, however it ends; the last first. */
type Cleanups = (() => void | Promise<void>)[];

async function openRunner(
  environment: RunEnvironment,
  contest: ContestFile,
  { preparation, seed }: Setup,
  options: CheckedOptions,
): Promise<Runner> {
  const { redis, jobs = availableParallelism(), onEvent } = options;
  if (redis === undefined) return new LocalRunner(environment, preparation.rules, seed.seed, jobs);
  const { QueueRunner } = await import("../runner/queue/coordinator.ts");
  const { submissions, problems } = preparation;
  const bundled = submissions.filter(({ isBundled }) => isBundled).map(({ name }) => name);
  const snapshots = [...submissions, ...problems].map(({ snapshot }) => snapshot);
  return QueueRunner.open(redis, { contest, seed: seed.seed, bundled }, snapshots, (text) =>
    onEvent?.({ type: "notice", text }),
  );
}

/** Seats the field, and describes the contest that it makes. On a resume, that must be the stored one. */
async function assemble(
  setup: Setup,
  resumed: ClaimedFolder | undefined,
  privateFolders: string[],
  workspace: Workspace,
  cleanups: Cleanups,
): Promise<{ environment: RunEnvironment; contest: ContestFile }> {
  const { rules, submissions, python, hidden } = setup.preparation;
  const onlyBundled = submissions.every(({ isBundled }) => isBundled);
  const choice = chooseIsolation(resumed?.stored?.isolation ?? rules.isolation, onlyBundled);
  const environment = new RunEnvironment(workspace, {
    ...choice,
    python,
    hidden: [...hidden, ...privateFolders],
  });
  cleanups.push(() => environment.close());
  setup.preparation = await admitField(environment, setup.preparation);
  const contest = describeContest(setup.preparation, choice, setup.seed);
  if (resumed?.stored) {
    refuseChanges(resumed.directory, resumed.stored, contest);
    return { environment, contest: resumed.stored };
  }
  contest.pythonVersion = environment.pythonVersion;
  if (choice.isolation !== "none") contest.roundTripSeconds = await measureRoundTrip(environment);
  return { environment, contest };
}

/** Nothing is written until all that can be refused has been accepted. */
async function hold(
  config: ContestConfig | string | undefined,
  options: CheckedOptions,
  workspace: Workspace,
  cleanups: Cleanups,
): Promise<ClaimedFolder> {
  const { resume = false, onEvent } = options;
  const claim = async (directory: string): Promise<ClaimedFolder> => {
    const folder = await ClaimedFolder.claim(directory, resume);
    cleanups.unshift(folder.release);
    return folder;
  };
  const out = options.out && resolve(options.out);
  if (out && !resume) refuseToOverwrite(out);
  const resumed = out && resume ? await claim(out) : undefined;

  prepareWorkers();
  const setup = await setUp(config, options, resumed?.stored, workspace);
  const reports = join(setup.base, "reports");
  const { environment, contest } = await assemble(
    setup,
    resumed,
    out ? [out, dirname(out)] : [reports],
    workspace,
    cleanups,
  );
  if (resumed && contest.resultDigest !== undefined) return resumed;
  const rejections = contest.rejected.map(({ name, reason }) => `${name} is rejected: ${reason}`);
  for (const text of [...contest.warnings, ...rejections]) onEvent?.({ type: "warning", text });
  const runner = await openRunner(environment, contest, setup, options);
  cleanups.push(() => runner.close());

  const folder = resumed ?? (await claim(out || makeNewFolder(reports, contest.config.name)));
  const { directory } = folder;
  const finished = folder.open(contest, setup);
  onEvent?.({ type: "opened", directory });
  if (contest.config.trace === "full") onEvent?.(traceEstimate(contest, directory));
  const runs = await holdStages(directory, contest, finished, runner, options);
  await runner.close();
  folder.seal(contest, setup.seed.seed, runs);
  return folder;
}

/**
 * Holds a contest and writes its folder. `config` is an object, the path of a config file, or nothing
 * for the config of the current folder or else the default.
 */
export async function runContest(
  config?: ContestConfig | string,
  options: RunOptions = {},
): Promise<ContestResult> {
  const checked = validate(runOptionsSchema, options, "Options", "usage");
  return withWorkspace(async (workspace) => {
    const cleanups: Cleanups = [];
    try {
      const folder = await hold(config, checked, workspace, cleanups);
      const { contest, runs } = await folder.publish();
      return { directory: folder.directory, contest, runs, ranking: rankingFile(contest, runs) };
    } finally {
      for (const cleanup of cleanups.reverse()) await cleanup();
    }
  });
}
