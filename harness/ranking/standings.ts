import type { ContestFile } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { isRanked } from "../rules/entrants.ts";
import { qualifiedSolvers } from "../rules/plan.ts";
import { compareText } from "../util/text.ts";
import { type Score, scoreStage } from "./scores.ts";
import { arrangeStage, type Stage, withSolvers } from "./stage.ts";

/** In percentage points. Equal means of different terms can differ in their last bits. */
const EQUAL_EFFICIENCY = 1e-9;

export interface Standing {
  place: number;
  solver: string;
  /** The last stage that the solver ran, which the other fields describe. */
  stage: 1 | 2;
  solved: number;
  efficiency: number;
}

export interface Ranking {
  /** The stages that were run, with every solver. */
  stages: Stage[];
  /** The same stages with only the solvers that take a place. */
  placedStages: Stage[];
  standings: Standing[];
}

/** Places the solvers of the last stage, then those who stopped earlier. `scores` go by stage. */
export function placeSolvers(scores: Score[][]): Standing[] {
  const standings: Standing[] = [];
  for (const stage of [2, 1] as const) {
    const placed = new Set(standings.map(({ solver }) => solver));
    const ordered = (scores[stage - 1] ?? [])
      .filter(({ solver }) => !placed.has(solver))
      .sort((a, b) => b.solved - a.solved || b.efficiency.overall - a.efficiency.overall);
    for (const { solver, solved, efficiency } of ordered) {
      const above = standings.at(-1);
      const tied =
        above?.stage === stage &&
        above.solved === solved &&
        above.efficiency - efficiency.overall <= EQUAL_EFFICIENCY;
      const place = tied ? above.place : standings.length + 1;
      standings.push({ place, solver, stage, solved, efficiency: efficiency.overall });
    }
  }
  return standings.sort((a, b) => a.place - b.place || compareText(a.solver, b.solver));
}

/** `finalists` is given where the runs are scored by other rules than those that admitted them to stage two. */
export function rank(
  contest: ContestFile,
  runs: RunRecord[],
  finalists: string[] = qualifiedSolvers(contest, runs),
): Ranking {
  const everyone = contest.solvers.map(({ name }) => name);
  const stages = [arrangeStage(contest, runs, 1, everyone)];
  const second = arrangeStage(contest, runs, 2, finalists);
  if (second.runs.some((own) => own.some((run) => run !== undefined))) stages.push(second);

  const contenders = contest.solvers.filter(({ manifest }) => isRanked(manifest)).map(({ name }) => name);
  const placedStages = stages.map((stage) => withSolvers(stage, contenders));
  const standings = placeSolvers(placedStages.map((stage) => scoreStage(stage, "calls")));
  return { stages, placedStages, standings };
}
