import { realpathSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import type { ContestFile } from "../contract/contest.ts";
import { MANIFEST } from "../contract/manifest.ts";
import { parseManifest } from "../discovery/plugin.ts";
import type { ContestCode, Submission } from "../staging/contest-code.ts";
import { readVerified, type Snapshot } from "../staging/snapshot.ts";
import { archivedCode, archiveOf } from "../store/archive.ts";
import { fileInside } from "../store/files.ts";
import { CONTEST_FILE, submissionFolder } from "../store/layout.ts";
import { hashOf } from "../util/hash.ts";
import { isInside } from "../util/paths.ts";
import { describeDifference, type Findings, firstDifference } from "./findings.ts";

function checkFiles(directory: string, folder: string, snapshot: Snapshot, findings: Findings): boolean {
  const before = findings.all.length;
  if (hashOf(snapshot.files) !== snapshot.hash)
    findings.add(folder, `its list of files in ${CONTEST_FILE} does not match its hash`);
  for (const file of snapshot.files)
    findings.attempt(`${folder}/${file.path}`, () => readVerified(snapshot, file));
  if (findings.all.length > before || snapshot.files.length === 0) return false;

  const cwd = realpathSync(join(directory, folder));
  const listed = new Set(snapshot.files.map(({ path }) => path));
  const options = {
    cwd,
    dot: true,
    onlyFiles: false,
    markDirectories: true,
    followSymbolicLinks: false,
    ignore: ["**/.DS_Store"],
  };
  const present = isInside(cwd, realpathSync(directory)) ? glob.sync("**", options) : [];
  for (const path of present.filter((path) => !path.endsWith("/") && !listed.has(path))) {
    findings.add(`${folder}/${path}`, "was added after the contest");
  }
  return true;
}

function checkLists({ config, solvers, problems }: ContestFile, findings: Findings): void {
  const lists = {
    solvers: [config.solvers, solvers.map(({ name }) => name)],
    problems: [
      [...new Set([...config.problems, ...(config.generator.problems ?? [])])],
      problems.map(({ id }) => id),
    ],
  };
  for (const [kind, [chosen, listed]] of Object.entries(lists)) {
    const difference = firstDifference(chosen, [...new Set(listed)], `config.${kind}`);
    if (difference) findings.add(CONTEST_FILE, describeDifference(difference, `its list of ${kind}`));
    else if (listed.length !== chosen.length) findings.add(CONTEST_FILE, `lists one of its ${kind} twice`);
  }
}

/** The manifest in contest.json says how a solver is started, so it must be the submitted one. */
function hasSubmittedManifest(
  directory: string,
  { name, manifest }: Submission,
  findings: Findings,
): boolean {
  const folder = submissionFolder(name);
  const submitted = findings.attempt(folder, () =>
    parseManifest(fileInside(directory, `${folder}/${MANIFEST}`)),
  );
  const difference = submitted && firstDifference(manifest, submitted, "manifest");
  if (difference)
    findings.add(name, `in ${CONTEST_FILE}, ${describeDifference(difference, `the submitted ${MANIFEST}`)}`);
  return submitted !== undefined && difference === undefined;
}

/** Checks every archived file, and gives the code whose files are as recorded. */
export function checkArchive(directory: string, contest: ContestFile, findings: Findings): ContestCode {
  checkLists(contest, findings);
  const { library, submissions, problems } = archivedCode(directory, contest);
  const damaged = new Set<Snapshot>();
  for (const [folder, snapshot] of archiveOf(contest, { library, submissions, problems }))
    if (!checkFiles(directory, folder, snapshot, findings)) damaged.add(snapshot);
  const isIntact = ({ snapshot, built = snapshot }: Pick<Submission, "snapshot" | "built">): boolean =>
    ![library, snapshot, built].some((files) => damaged.has(files));
  return {
    library,
    submissions: submissions
      .filter(isIntact)
      .filter((submission) => hasSubmittedManifest(directory, submission, findings)),
    problems: problems.filter(isIntact),
  };
}
