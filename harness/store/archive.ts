import { join } from "node:path";
import type { ContestFile, Entrant, ProblemEntry } from "../contract/contest.ts";
import { LIMITS } from "../contract/limits.ts";
import { copySnapshot, type Snapshot } from "../staging/snapshot.ts";
import type { ProblemFiles, Submission } from "../staging/submission.ts";
import { fileInside, writing } from "./files.ts";
import { problemFolder, submissionFolder } from "./layout.ts";

export function writeArchive(
  directory: string,
  submissions: Submission[],
  problems: (ProblemFiles & { id: string })[],
): void {
  writing(directory, () => {
    for (const { name, snapshot } of submissions)
      copySnapshot(snapshot, join(directory, submissionFolder(name)));
    for (const { id, snapshot } of problems) copySnapshot(snapshot, join(directory, problemFolder(id)));
  });
}

function archived(directory: string, folder: string, { hash, files }: Entrant | ProblemEntry): Snapshot {
  return {
    hash,
    files,
    locate: ({ path }) => fileInside(directory, `${folder}/${path}`, LIMITS.submissionBytes),
  };
}

export function archivedSubmissions(directory: string, contest: ContestFile): Submission[] {
  return contest.solvers.map((entrant) => {
    const { name, manifest, options } = entrant;
    return {
      name,
      manifest,
      options,
      snapshot: archived(directory, submissionFolder(name), entrant),
      isBundled: false,
    };
  });
}

export function archivedProblems(directory: string, contest: ContestFile): (ProblemFiles & { id: string })[] {
  return contest.problems.map((problem) => ({
    id: problem.id,
    entry: problem.entry,
    snapshot: archived(directory, problemFolder(problem.id), problem),
  }));
}
