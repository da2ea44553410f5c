import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { ContestFile, ContestFolder } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { type Results, resultsOf } from "../report/results.ts";
import { writeResults } from "../report/write.ts";
import type { ContestCode } from "../staging/contest-code.ts";
import { writeArchive } from "../store/archive.ts";
import { makeOutputFolder, refuseToOverwrite, writeContestFile } from "../store/create.ts";
import { writeFileSafely } from "../store/files.ts";
import { resultDigest } from "../store/hashes.ts";
import { CONTEST_FILE, POINTS_FILE, RESUME_FILE, RUNS_FILE } from "../store/layout.ts";
import { lockFolder } from "../store/lock.ts";
import { openContest, readContestFile, readJson } from "../store/read.ts";
import { recoverRuns } from "../store/recover.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import type { ResolvedContest } from "./resolve.ts";
import { writeInvocation } from "./resume.ts";

/** A contest folder with its one writer. Its steps are ordered so that a kill between any two can be resumed. */
export class ClaimedFolder {
  readonly directory: string;
  readonly release: () => void;
  /** The contest that it held when it was claimed. */
  stored: ContestFile | undefined;

  private constructor(directory: string, release: () => void) {
    this.directory = directory;
    this.release = release;
  }

  static async claim(directory: string, toResume: boolean): Promise<ClaimedFolder> {
    const has = (name: string): boolean => existsSync(join(directory, name));
    if (toResume && !has(CONTEST_FILE) && !has(RESUME_FILE)) {
      throw new PoiskError(
        "usage",
        `${shownPath(directory)} holds no contest to resume. Start one without --resume.`,
      );
    }
    makeOutputFolder(directory);
    const folder = new ClaimedFolder(directory, await lockFolder(directory));
    try {
      if (!toResume) refuseToOverwrite(directory);
      else if (has(CONTEST_FILE)) folder.stored = readContestFile(directory);
    } catch (error) {
      folder.release();
      throw error;
    }
    return folder;
  }

  /** Writes all that comes before the runs, and gives the runs that are there already. */
  open(contest: ContestFile, code: ContestCode, { invocation, competition }: ResolvedContest): RunRecord[] {
    const { directory } = this;
    writeInvocation(directory, invocation);
    writeArchive(directory, contest, code);
    for (const [name, text] of Object.entries(competition?.files ?? {}))
      writeFileSafely(join(directory, name), text);
    if (this.stored) return recoverRuns(directory);
    for (const name of [RUNS_FILE, POINTS_FILE]) writeFileSafely(join(directory, name), "");
    writeContestFile(directory, contest);
    return [];
  }

  /** Reveals the seed and binds the results. The rest of contest.json stays as it was written. */
  seal(
    { seed: { seed }, competition }: ResolvedContest,
    runs: Pick<RunRecord, "hash">[],
    contours: ContestFile["contours"],
  ): void {
    const revealed = {
      ...(readJson(this.directory, CONTEST_FILE) as ContestFile),
      ...(competition && { competition: { ...competition.parts, secret: competition.secret } }),
      contours,
      seed,
      finishedAt: new Date().toISOString(),
    };
    writeContestFile(this.directory, { ...revealed, resultDigest: resultDigest(revealed, runs) });
  }

  /** Writes the reports of a sealed contest, unless they were all written before. */
  async publish(): Promise<{ folder: ContestFolder; results: Results }> {
    const folder = openContest(this.directory);
    const results = resultsOf(folder);
    const resumeFile = join(this.directory, RESUME_FILE);
    if (existsSync(resumeFile)) await writeResults(results, this.directory);
    rmSync(resumeFile, { force: true });
    return { folder, results };
  }
}
