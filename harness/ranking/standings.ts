import type { Rules } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { isRanked } from "../rules/entrants.ts";
import { qualifiedSolvers } from "../rules/plan.ts";
import { compareText } from "../util/text.ts";
import { type MeanCost, meanCostsOf } from "./mean-cost.ts";
import { type Score, scoreStage } from "./scores.ts";
import { arrangeStage, type Stage, withSolvers } from "./stage.ts";

/** What a solver is placed by, in one stage. */
export interface Merit {
  solver: string;
  solved: number;
  /** Decides between solvers that solved equally many: the efficiency by calls, or the mean cost. */
  figure: number;
}

interface Rule {
  meritsOf(stage: Stage): Merit[];
  /** How far the first figure is ahead of the second. */
  lead(figure: number, other: number): number;
  /** The largest lead that is still a tie. */
  tie: number;
}

export function efficiencyMerit({ solver, solved, efficiency }: Score): Merit {
  return { solver, solved, figure: efficiency.overall };
}

export function meanCostMerit({ solver, solved, overall }: MeanCost): Merit {
  return { solver, solved, figure: overall };
}

const RULES: Record<Rules["ranking"], Rule> = {
  paper: {
    meritsOf: (stage) => scoreStage(stage, "calls").map(efficiencyMerit),
    lead: (figure, other) => figure - other,
    // In percentage points. Equal means of different terms can differ in their last bits.
    tie: 1e-9,
  },
  independent: {
    meritsOf: (stage) => meanCostsOf(stage).map(meanCostMerit),
    lead: (figure, other) => other - figure,
    // With any margin, a third solver between two others could join them in one tie.
    tie: 0,
  },
};

export interface Standing extends Merit {
  place: number;
  /** The last stage that the solver ran, which the other fields describe. */
  stage: 1 | 2;
}

export interface Ranking {
  /** The stages that were run, with every solver. */
  stages: Stage[];
  /** The same stages with only the solvers that take a place. */
  placedStages: Stage[];
  standings: Standing[];
}

/** Places the solvers of the last stage, then those who stopped earlier. `merits` go by stage. */
export function placeSolvers(merits: Merit[][], ranking: Rules["ranking"]): Standing[] {
  const { lead, tie } = RULES[ranking];
  const standings: Standing[] = [];
  for (const stage of [2, 1] as const) {
    const placed = new Set(standings.map(({ solver }) => solver));
    const ordered = (merits[stage - 1] ?? [])
      .filter(({ solver }) => !placed.has(solver))
      .sort((a, b) => b.solved - a.solved || lead(b.figure, a.figure));
    for (const { solver, solved, figure } of ordered) {
      const above = standings.at(-1);
      const tied = above?.stage === stage && above.solved === solved && lead(above.figure, figure) <= tie;
      const place = tied ? above.place : standings.length + 1;
      standings.push({ place, solver, stage, solved, figure });
    }
  }
  return standings.sort((a, b) => a.place - b.place || compareText(a.solver, b.solver));
}

/** The standings of all the solvers of these stages, under the stages' rules. */
export function standingsOf(stages: Stage[]): Standing[] {
  const { ranking } = stages[0].rules;
  return placeSolvers(stages.map(RULES[ranking].meritsOf), ranking);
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
  return { stages, placedStages, standings: standingsOf(placedStages) };
}
