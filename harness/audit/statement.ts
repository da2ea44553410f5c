import type { ContestFile } from "../contract/contest.ts";
import { listSome } from "../report/format.ts";
import { plural } from "../util/text.ts";
import type { KnownCode } from "./known-code.ts";
import type { Reruns } from "./rerun.ts";
import type { Published } from "./seal.ts";

export interface Scope {
  /** The problems that Poisk does not ship. Their code stays in isolation. */
  foreign: string[];
  known: KnownCode;
  runs: number;
  published: Published;
  isolation: string;
  reruns?: Reruns;
}

const NAMES_SHOWN = 5;

/** What an audit without findings has shown. */
export function provedBy(contest: ContestFile, { runs, published, isolation, reruns }: Scope): string[] {
  return [
    `The seed matches the ${published.commitment ? "published" : "folder's"} commitment.`,
    `Every submission, problem file and record matches its hash, and all match the ${published.digest ? "published" : "folder's"} result digest.`,
    `Exactly the ${plural(runs, "planned run")} are there, each within its budgets.`,
    "Every stored point, evaluated again on its regenerated instance, gives the recorded errors, so each target claimed is reached by a stored point.",
    "ranking.json follows from the records.",
    ...(contest.config.trace === "full"
      ? ["The full traces give the recorded counts and digests, and every answer in them is right."]
      : []),
    ...(reruns?.confirmed
      ? [
          `${reruns.confirmed.toLocaleString("en-US")} of the ${plural(runs, "run")}, run again (isolation: ${isolation}), gave the same calls, counts and digests.`,
        ]
      : []),
  ];
}

/** What no outcome of this audit can show. */
export function unprovedBy(
  contest: ContestFile,
  { runs, published, reruns, foreign, known: { lookalikes, hasKnownLibrary } }: Scope,
): string[] {
  const { confirmed = 0, cutShort = [], unsteady = [] } = reruns ?? {};
  const rest = runs - confirmed - cutShort.length - unsteady.length;
  const which = rest === runs ? "" : ` of ${plural(rest, "other run")}`;
  const lines: [boolean, string][] = [
    [true, "Times, and the efficiency by time: they are the organizer's measurements."],
    [
      rest > 0 && contest.config.trace !== "full",
      `Counts${which}: without a full trace or --rerun, they are only consistent with each other.`,
    ],
    [
      rest > 0 && contest.config.trace === "full",
      `That the submitted solvers made the traced calls${which}: add --rerun.`,
    ],
    [
      unsteady.length > 0,
      `${plural(unsteady.length, "run")} of a solver that does not repeat itself: ${listSome(unsteady, NAMES_SHOWN)}.`,
    ],
    [
      cutShort.length > 0,
      `The ends of ${plural(cutShort.length, "run")} that time or memory cut short, then or now: ${listSome(cutShort, NAMES_SHOWN)}.`,
    ],
    [
      contest.seedSource === "default",
      "That the variants were unseen: the contest used the open default seed.",
    ],
    [
      contest.seedSource !== "default" && !published.commitment,
      "That the seed was fixed before entries closed: give the published --commitment.",
    ],
    [!published.digest, "That this is the folder whose result was published: give the published --digest."],
    [
      foreign.length > 0,
      `That the folder's own problem files are what they say: ${listSome(foreign, NAMES_SHOWN)}. They ran in isolation.`,
    ],
    [
      lookalikes.length > 0,
      `That these are the standard problems of their names, as their files differ from those of every release: ${listSome(lookalikes, NAMES_SHOWN)}.`,
    ],
    [
      !hasKnownLibrary,
      'That the folder\'s "poisk/solver" is a released one: read library/, or upgrade Poisk.',
    ],
    [true, "Logs and the wording of report.md and report.html: `poisk report` renders them again."],
  ];
  return lines.filter(([applies]) => applies).map(([, line]) => line);
}
