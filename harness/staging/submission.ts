import type { Entrant, ProblemEntry } from "../contract/contest.ts";
import type { Snapshot } from "./snapshot.ts";

/** An entrant with its files at hand. */
export interface Submission extends Pick<Entrant, "name" | "manifest" | "options"> {
  snapshot: Snapshot;
  /** One of the harness's own solvers, whose thread may serve the next run too. */
  isBundled: boolean;
}

/** A problem with its files at hand. */
export interface ProblemFiles extends Pick<ProblemEntry, "entry"> {
  snapshot: Snapshot;
}
