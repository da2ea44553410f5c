import { type Rejection, rejection } from "../discovery/solvers.ts";
import { withoutPaths } from "../runner/clean-logs.ts";
import type { RunEnvironment } from "../runner/environment.ts";
import { PoiskError } from "../util/errors.ts";
import type { Preparation } from "./prepare.ts";

/** Seats everyone who can run on this machine, and gives the preparation without the rest. */
export async function admitField(
  environment: RunEnvironment,
  preparation: Preparation,
): Promise<Preparation> {
  const admissions = await Promise.allSettled(
    preparation.submissions.map((submission) => environment.addSolver(submission)),
  );
  const refused = admissions.flatMap((admission, i): Rejection[] =>
    admission.status === "rejected" ? [rejection(preparation.submissions[i].name, admission.reason)] : [],
  );
  await environment.addProblems(preparation.problems.map((problem) => ({ ...problem, isTrusted: true })));
  const folders = [environment.workspace.root, ...preparation.hidden];
  const rejected = [...preparation.rejected, ...refused].map(({ name, reason }) => ({
    name,
    reason: withoutPaths(reason, folders),
  }));
  const submissions = preparation.submissions.filter(({ name }) => environment.solvers.has(name));
  if (submissions.length > 0) return { ...preparation, submissions, rejected };
  const reasons = rejected.map(({ name, reason }) => `\n  ${name} was rejected: ${reason}`).join("");
  throw new PoiskError(
    "config",
    `No solver is left to run.${reasons || ' Add one to "solvers" in the config.'}`,
  );
}
