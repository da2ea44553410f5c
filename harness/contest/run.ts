import { existsSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { ContestConfig } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import { PoiskError } from "../contract/errors.ts";
import { shownPath } from "../contract/paths.ts";
import type { RunRecord } from "../contract/record.ts";
import { validate } from "../contract/validate.ts";
import { type RankingFile, rankingFile } from "../ranking/ranking-file.ts";
import { writeReports } from "../report/write.ts";
import { LocalRunner } from "../runner/host/local.ts";
import { measureRoundTrip } from "../runner/host/round-trip.ts";
import { Venue } from "../runner/host/venue.ts";
import { chooseIsolation } from "../runner/isolation/choose.ts";
import type { Runner } from "../runner/runner.ts";
import { type Workspace, withWorkspace } from "../staging/workspace.ts";
import { writeArchive } from "../store/archive.ts";
import { makeNewFolder, makeOutputFolder, refuseToOverwrite, writeContestFile } from "../store/create.ts";
import { writeFileSafely } from "../store/files.ts";
import { resultDigest } from "../store/hashes.ts";
import { CONTEST_FILE, POINTS_FILE, RESUME_FILE, RUNS_FILE } from "../store/layout.ts";
import { lockFolder } from "../store/lock.ts";
import { openContest, readContestFile } from "../store/read.ts";
import { recoverRuns } from "../store/recover.ts";
import { admitField } from "./admit.ts";
import { describeContest } from "./describe.ts";
import { type CheckedOptions, type RunOptions, runOptionsSchema } from "./options.ts";
import { refuseChanges, writeInvocation } from "./resume.ts";
import { type Setup, setUp } from "./setup.ts";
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
  venue: Venue,
  contest: ContestFile,
  { preparation, seed }: Setup,
  options: CheckedOptions,
): Promise<Runner> {
  const { redis, jobs = availableParallelism(), onEvent } = options;
  if (redis === undefined) return new LocalRunner(venue, preparation.rules, seed.seed, jobs);
  const { QueueRunner } = await import("../runner/queue/coordinator.ts");
  const { submissions, problems } = preparation;
  const bundled = submissions.filter(({ isBundled }) => isBundled).map(({ name }) => name);
  const snapshots = [...submissions, ...problems].map(({ snapshot }) => snapshot);
  return QueueRunner.open(redis, { contest, seed: seed.seed, bundled }, snapshots, (text) =>
    onEvent?.({ type: "notice", text }),
  );
}

async function hold(
  config: ContestConfig | string | undefined,
  options: CheckedOptions,
  workspace: Workspace,
  cleanups: Cleanups,
): Promise<string> {
  const { resume, onEvent } = options;
  let directory = options.out && resolve(options.out);
  let stored: ContestFile | undefined;
  if (directory && resume) {
    if (![CONTEST_FILE, RESUME_FILE].some((name) => existsSync(join(directory as string, name)))) {
      throw new PoiskError(
        "usage",
        `${shownPath(directory)} holds no contest to resume. Start one without --resume.`,
      );
    }
    cleanups.push(await lockFolder(directory));
    stored = existsSync(join(directory, CONTEST_FILE)) ? readContestFile(directory) : undefined;
  } else if (directory) refuseToOverwrite(directory);

  const setup = await setUp(config, options, stored, workspace);
  const { rules, submissions, python, hidden } = setup.preparation;
  const choice = chooseIsolation(
    stored?.isolation ?? rules.isolation,
    submissions.every(({ isBundled }) => isBundled),
  );
  const reports = directory ? dirname(directory) : join(setup.base, "reports");
  const venue = new Venue(workspace, {
    ...choice,
    python,
    hidden: [...hidden, directory || reports, reports],
  });
  cleanups.push(() => venue.close());
  setup.preparation = await admitField(venue, setup.preparation);
  let contest = describeContest(setup.preparation, choice, setup.seed);
  if (directory && stored) {
    refuseChanges(directory, stored, contest);
    if (stored.resultDigest !== undefined) return directory;
    contest = stored;
  } else if (choice.isolation !== "none") contest.roundTripSeconds = await measureRoundTrip(venue);
  for (const text of contest.warnings) onEvent?.({ type: "warning", text });
  for (const { name, reason } of contest.rejected)
    onEvent?.({ type: "warning", text: `${name} is rejected: ${reason}` });
  const runner = await openRunner(venue, contest, setup, options);
  cleanups.push(() => runner.close());

  directory ||= makeNewFolder(reports, rules.name);
  if (!resume) {
    makeOutputFolder(directory);
    cleanups.unshift(await lockFolder(directory));
    refuseToOverwrite(directory);
  }
  writeInvocation(directory, setup.invocation);
  onEvent?.({ type: "opened", directory });
  if (stored === undefined) {
    writeArchive(directory, setup.preparation.submissions, setup.preparation.problems);
    for (const name of [RUNS_FILE, POINTS_FILE]) writeFileSafely(join(directory, name), "");
    writeContestFile(directory, contest);
  }
  if (rules.trace === "full") onEvent?.(traceEstimate(contest, directory));

  const runs = await holdStages(directory, contest, stored ? recoverRuns(directory) : [], runner, options);
  await runner.close();
  const revealed = { ...contest, seed: setup.seed.seed, finishedAt: new Date().toISOString() };
  writeContestFile(directory, { ...revealed, resultDigest: resultDigest(revealed, runs) });
  return directory;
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
      const directory = await hold(config, checked, workspace, cleanups);
      const folder = openContest(directory);
      // Removed last, so that a contest stopped while it wrote its reports still counts as unfinished.
      const resumeFile = join(directory, RESUME_FILE);
      if (existsSync(resumeFile)) await writeReports(folder, directory);
      rmSync(resumeFile, { force: true });
      return {
        directory,
        contest: folder.contest,
        runs: folder.runs,
        ranking: rankingFile(folder.contest, folder.runs),
      };
    } finally {
      for (const cleanup of cleanups.reverse()) await cleanup();
    }
  });
}
