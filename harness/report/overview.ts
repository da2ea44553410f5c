import { type RunId, runKey } from "../contract/identity.ts";
import type { RunRecord } from "../contract/record.ts";
import type { Standing } from "../ranking/standings.ts";
import { plannedInstances } from "../rules/plan.ts";
import { plural } from "../util/text.ts";
import { formatCount, formatError, formatPercent, formatShare, listSome, stageName } from "./format.ts";
import type { Results } from "./results.ts";
import { collapsedSolvers } from "./tables/stages.ts";

const MOST_NAMED = 5;

export interface Verdict {
  headline: string;
  detail: string;
}

/** An "alarm" changes how the standings should be read, and so comes before them. */
export interface Notice {
  level: "alarm" | "news" | "remark";
  label: string;
  text: string;
}

export function titleOf({ contest, partial, changes }: Results): string {
  const marks = [...(partial ? ["partial"] : []), ...(changes ? ["not the official result"] : [])];
  return marks.length === 0 ? contest.config.name : `${contest.config.name} (${marks.join(", ")})`;
}

function margin(winner: Standing, next: Standing | undefined): string {
  if (next === undefined) return "";
  if (next.stage !== winner.stage) return "; nobody else with a place qualified";
  if (next.solved < winner.solved)
    return `, ${formatCount(winner.solved - next.solved)} more than ${next.solver}`;
  const [own, other] = [winner, next].map(({ efficiency }) => formatPercent(efficiency));
  return `, as did ${next.solver}, and leads on efficiency by calls, ${own}% against ${other}%`;
}

/** Who won, by how much, and how sure that is. */
export function verdictOf({ standings, stages, certainty, partial, contest }: Results): Verdict {
  const winners = standings.filter(({ place }) => place === 1);
  const [winner] = winners;
  if (winner === undefined) {
    return { headline: "Nobody takes a place", detail: "Every solver is told the optimal value." };
  }
  const { instances } = stages[winner.stage - 1];
  const field = `${plural(instances.length, "instance")} of ${stageName(winner.stage)}`;
  if (winner.solved === 0) {
    return {
      headline: partial ? "Nobody leads yet" : "Nobody wins",
      detail: `No solver with a place solved any of the ${field}.`,
    };
  }
  const solved = `solved ${formatCount(winner.solved)} of the ${field}`;
  if (winners.length > 1) {
    const names = listSome(winners, MOST_NAMED, ({ solver }) => solver);
    return { headline: `First place is shared: ${names}`, detail: `Each ${solved}, with equal efficiency.` };
  }
  const first = formatShare(certainty.get(winner.solver)?.first ?? 0);
  const sureness =
    contest.problems.length === 1
      ? " With one problem, resampling cannot tell how sure that is."
      : ` It comes first in ${first} of the contests resampled from these problems.`;
  return {
    headline: `${winner.solver} ${partial ? "leads so far" : "wins"}`,
    detail: `It ${solved}${margin(winner, standings[1])}.${standings.length > 1 ? sureness : ""}`,
  };
}

function partialNotice({ contest, runs, finalists }: Results): Notice {
  const planned =
    contest.solvers.length * plannedInstances(contest, 1).length +
    finalists.length * plannedInstances(contest, 2).length;
  const text =
    `The contest is not over: ${formatCount(runs.length)} of the ${plural(planned, "run")} planned so far have ended. ` +
    "A missing run counts as unsolved.";
  return { level: "alarm", label: "Partial", text };
}

function rescoredNotice(changes: string[]): Notice {
  const text =
    changes.length === 0
      ? "Ranked again from the stored runs, under the contest's own rules."
      : `Ranked again from the stored runs with ${changes.join("; ")}. Admission to stage two stays as it was.`;
  return { level: "alarm", label: "Not the official result", text };
}

/** One notice for each problem, up to a limit. */
function byProblem(runs: RunRecord[], notice: (own: RunRecord[]) => Notice): Notice[] {
  const problems = new Map<string, RunRecord[]>();
  for (const run of runs) {
    const own = problems.get(run.problem) ?? [];
    own.push(run);
    problems.set(run.problem, own);
  }
  const notices = [...problems.values()].slice(0, 2 * MOST_NAMED).map(notice);
  const others = [...problems.keys()].slice(notices.length);
  return others.length === 0
    ? notices
    : [...notices, { ...notices[0], text: `Also on ${listSome(others, 50)}.` }];
}

function faultNotice(runs: RunRecord[]): Notice {
  const text =
    `${runs[0].problem} is at fault in ${plural(runs.length, "run")}, scored as unsolved ` +
    `(${listSome<RunId>(runs, 3, runKey)}): ${runs[0].fault}`;
  return { level: "alarm", label: "PROBLEM FAULT", text };
}

function improvementNotice(runs: RunRecord[]): Notice {
  // A variant's values are scaled, so the problem as published speaks first.
  const [best] = runs.toSorted((a, b) => a.stage - b.stage || (b.improvement ?? 0) - (a.improvement ?? 0));
  const text =
    `${plural(runs.length, "run")} went below the best known value of ${best.problem}; ${runKey(best)} ` +
    `by ${formatError(best.improvement ?? 0)}. The points are in checkpoints.jsonl.`;
  return { level: "news", label: "New best value", text };
}

export function noticesOf(results: Results): Notice[] {
  const { contest, runs, changes, stages } = results;
  const remark = (label: string, text: string): Notice => ({ level: "remark", label, text });
  const collapsed = collapsedSolvers(results);
  const notices: (Notice | false | undefined)[] = [
    results.partial && partialNotice(results),
    changes && rescoredNotice(changes),
    ...byProblem(
      runs.filter((run) => run.fault !== undefined),
      faultNotice,
    ),
    ...byProblem(
      runs.filter((run) => run.improvement !== undefined && run.fault === undefined),
      improvementNotice,
    ),
    collapsed.length > 0 &&
      remark("Collapse", `Reliability fell to half or less on the variants for ${collapsed.join(", ")}.`),
    contest.seedSource === "default" &&
      stages.length > 1 &&
      remark(
        "Open seed",
        "The variants are public: this contest ran on the default seed, which anyone can know.",
      ),
    ...contest.warnings.map((warning) => remark("Warning", warning)),
  ];
  return notices.filter((notice) => notice !== false && notice !== undefined);
}
