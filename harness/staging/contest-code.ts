import type { Entrant } from "../contract/contest.ts";
import type { ProblemEntry } from "../contract/problem-entry.ts";
import type { Snapshot } from "./snapshot.ts";

/** An entrant with its files at hand. */
export interface Submission extends Pick<Entrant, "name" | "manifest" | "options" | "stream"> {
  snapshot: Snapshot;
  /** The result of its manifest's `build`. Without this, it is built when it is loaded. */
  built?: Snapshot;
  /** One of the harness's own solvers, whose thread may serve the next run too. */
  isBundled: boolean;
  /** Its own interpreter, in place of the contest's. */
  python?: string;
}

/** A problem's files. */
export interface ProblemFiles extends Pick<ProblemEntry, "entry"> {
  snapshot: Snapshot;
}

/** A problem of a contest with its files at hand. */
export type ContestProblem = ProblemEntry & ProblemFiles;

/** All the code that a contest runs. */
export interface ContestCode {
  /** The source of "poisk/solver". */
  library: Snapshot;
  submissions: Submission[];
  problems: ContestProblem[];
}
