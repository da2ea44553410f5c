import { PoiskError } from "../contract/errors.ts";
import { type Rejection, rejection } from "../discovery/solvers.ts";
import { withoutPaths } from "../runner/host/tidy.ts";
import type { Venue } from "../runner/host/venue.ts";
import type { Preparation } from "./prepare.ts";

/** Seats everyone who can run on this machine, and gives the preparation without the rest. */
export async function admitField(venue: Venue, preparation: Preparation): Promise<Preparation> {
  const admissions = await Promise.allSettled(
    preparation.submissions.map((submission) => venue.admitSolver(submission)),
  );
  const refused = admissions.flatMap((admission, i): Rejection[] =>
    admission.status === "rejected" ? [rejection(preparation.submissions[i].name, admission.reason)] : [],
  );
  await venue.admitProblems(preparation.problems.map((problem) => ({ ...problem, isTrusted: true })));
  const folders = [venue.workspace.root, ...preparation.hidden];
  const rejected = [...preparation.rejected, ...refused].map(({ name, reason }) => ({
    name,
    reason: withoutPaths(reason, folders),
  }));
  const submissions = preparation.submissions.filter(({ name }) => venue.solvers.has(name));
  if (submissions.length > 0) return { ...preparation, submissions, rejected };
  const reasons = rejected.map(({ name, reason }) => `\n  ${name} was rejected: ${reason}`).join("");
  throw new PoiskError(
    "config",
    `No solver is left to run.${reasons || ' Add one to "solvers" in the config.'}`,
  );
}
