import { realpathSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import type { ContestFile } from "../contract/contest.ts";
import { MANIFEST, parseManifest } from "../discovery/plugin.ts";
import { readVerified, type Snapshot } from "../staging/snapshot.ts";
import { archivedProblems, archivedSubmissions } from "../store/archive.ts";
import { fileInside } from "../store/files.ts";
import { CONTEST_FILE, problemFolder, submissionFolder } from "../store/layout.ts";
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

/** Checks every archived file, and gives the problems and solvers whose files are as recorded. */
export function checkArchive(
  directory: string,
  contest: ContestFile,
  findings: Findings,
): { solvers: Set<string>; problems: Set<string> } {
  const names = {
    solvers: contest.solvers.map(({ name }) => name),
    problems: contest.problems.map(({ id }) => id),
  };
  for (const kind of ["solvers", "problems"] as const) {
    const difference = firstDifference(contest.config[kind], [...new Set(names[kind])], `config.${kind}`);
    if (difference) findings.add(CONTEST_FILE, describeDifference(difference, `its list of ${kind}`));
    else if (names[kind].length !== contest.config[kind].length)
      findings.add(CONTEST_FILE, `lists one of its ${kind} twice`);
  }
  const solvers = archivedSubmissions(directory, contest).filter(({ name, manifest, snapshot }) => {
    const folder = submissionFolder(name);
    if (!checkFiles(directory, folder, snapshot, findings)) return false;
    const submitted = findings.attempt(folder, () =>
      parseManifest(fileInside(directory, `${folder}/${MANIFEST}`)),
    );
    const difference = submitted && firstDifference(manifest, submitted, "manifest");
    if (difference)
      findings.add(
        name,
        `in ${CONTEST_FILE}, ${describeDifference(difference, `the submitted ${MANIFEST}`)}`,
      );
    return true;
  });
  const problems = archivedProblems(directory, contest).filter(({ id, snapshot }) =>
    checkFiles(directory, problemFolder(id), snapshot, findings),
  );
  return {
    solvers: new Set(solvers.map(({ name }) => name)),
    problems: new Set(problems.map(({ id }) => id)),
  };
}
