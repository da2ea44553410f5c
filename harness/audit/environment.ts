import type { FileList } from "../contract/contest.ts";
import { bundledFolders, readManifest, snapshotPlugin } from "../discovery/plugin.ts";
import { bundledProblemFiles, type FoundProblem, loadProblemFiles } from "../discovery/problem-files.ts";
import { RunEnvironment } from "../runner/environment.ts";
import { chooseIsolation, findSandbox, type IsolationChoice } from "../runner/isolation/choose.ts";
import type { Submission } from "../staging/submission.ts";
import type { Workspace } from "../staging/workspace.ts";
import { archivedProblems } from "../store/archive.ts";
import { CONTEST_FILE, problemFolder } from "../store/layout.ts";
import { PoiskError } from "../util/errors.ts";
import { describeDifference, firstDifference } from "./findings.ts";
import type { AuditedFolder } from "./instances.ts";

export interface AuditEnvironment {
  environment: RunEnvironment;
  /** Problems that are not, byte for byte, this installation's own. Their code stays in isolation. */
  foreign: string[];
  /** Those among them that bear the id of a bundled problem. */
  lookalikes: string[];
}

export interface EnvironmentRequest {
  intactProblems: Set<string>;
  /** The solvers to run again. */
  submissions: Submission[];
  isolation?: "process" | "sandbox";
  python?: string;
}

function haveSameBytes(a: FileList, b: FileList): boolean {
  return (
    a.length === b.length && a.every(({ path, sha256 }, i) => path === b[i].path && sha256 === b[i].sha256)
  );
}

async function areAllBundled(submissions: Submission[], workspace: Workspace): Promise<boolean> {
  const bundled = await Promise.all(
    bundledFolders().map(async (folder) => {
      const manifest = readManifest(folder);
      return { manifest, snapshot: await snapshotPlugin(folder, manifest, workspace) };
    }),
  );
  return submissions.every(({ manifest, snapshot }) =>
    bundled.some(
      (own) => haveSameBytes(own.snapshot.files, snapshot.files) && !firstDifference(own.manifest, manifest),
    ),
  );
}

/** A stranger's code runs in the sandbox, or by the auditor's express choice in a plain process. */
async function isolationFor(
  { submissions, isolation }: EnvironmentRequest,
  hasForeignProblems: boolean,
  workspace: Workspace,
): Promise<IsolationChoice> {
  if (submissions.length === 0 && !hasForeignProblems) return { isolation: "process" };
  if (isolation !== undefined) return chooseIsolation(isolation, false);
  const sandbox = findSandbox();
  if (typeof sandbox !== "string") return { isolation: "sandbox", sandbox };
  if (!hasForeignProblems && (await areAllBundled(submissions, workspace))) return { isolation: "process" };
  const fix =
    "Mend that, or add --isolation process if you trust the folder: it does not stop malicious code.";
  throw new PoiskError(
    "usage",
    `The audit must run code from the folder, and has no sandbox: ${sandbox}. ${fix}`,
  );
}

export async function openAuditEnvironment(
  { directory, contest, findings }: AuditedFolder,
  request: EnvironmentRequest,
  workspace: Workspace,
): Promise<AuditEnvironment> {
  const installed = await loadProblemFiles(bundledProblemFiles(), workspace);
  const namesake = (id: string): FoundProblem | undefined =>
    installed.find(({ definition }) => definition.id === id);
  const archived = archivedProblems(directory, contest).filter(({ id }) => request.intactProblems.has(id));
  const foreign = archived.filter(({ id, entry, snapshot }) => {
    const own = namesake(id);
    return !own || own.entry !== entry || !haveSameBytes(own.snapshot.files, snapshot.files);
  });
  const own = installed.filter(({ definition }) =>
    archived.some((problem) => problem.id === definition.id && !foreign.includes(problem)),
  );
  for (const { id, facts } of own) {
    const { dimension, minDimension, optimum } = facts;
    const entry = contest.problems.find((problem) => problem.id === id);
    const difference = firstDifference(entry, { ...entry, dimension, minDimension, optimum }, id);
    if (difference) findings.add(CONTEST_FILE, describeDifference(difference, "the problem's file"));
  }

  const choice = await isolationFor(request, foreign.length > 0, workspace);
  const environment = new RunEnvironment(workspace, {
    ...choice,
    python: request.python ?? "python3",
    hidden: [directory],
  });
  await environment.addProblems(own.map((problem) => ({ ...problem, isTrusted: true })));
  for (const problem of foreign) {
    await environment
      .addProblems([{ ...problem, isTrusted: false }])
      .catch((error: unknown) => findings.addError(problemFolder(problem.id), error));
  }
  const ids = foreign.map(({ id }) => id);
  return { environment, foreign: ids, lookalikes: ids.filter(namesake) };
}
