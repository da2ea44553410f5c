import { exp } from "../solver/math.ts";
import { logCostsOf, scoringRow } from "./costs.ts";
import { meanOverGroups, sum } from "./scores.ts";
import { groupIndices, type Stage } from "./stage.ts";

/** Equal means of different terms can differ in their last bits, so a mean keeps only this many digits. */
const DIGITS = 10;

/** One solver's sums over some instances. No other solver's run enters them. */
export interface LogTally {
  total: number;
  solved: number;
  /** Of the costs' logarithms. A failure costs the whole budget. */
  logs: number;
}

/** The figure of the independent ranking. */
export interface MeanCost {
  solver: string;
  solved: number;
  groups: LogTally[];
  /** The geometric mean of the groups' geometric means. */
  overall: number;
}

export function emptyLogTally(): LogTally {
  return { total: 0, solved: 0, logs: 0 };
}

/** Tallies by solver, then by part, where instance i belongs to `partOf[i]`. */
export function tallyLogs(stage: Stage, partOf: number[], parts: number): LogTally[][] {
  return logCostsOf(stage).map((own, s) => {
    const tallies = Array.from({ length: parts }, emptyLogTally);
    own.forEach((logCost, i) => {
      const tally = tallies[partOf[i]];
      tally.total++;
      tally.logs += logCost;
      if (scoringRow(stage.runs[s][i]) !== null) tally.solved++;
    });
    return tallies;
  });
}

export function meanCostOf(solver: string, groups: LogTally[], weights?: number[]): MeanCost {
  const means = groups.map(({ total, logs }) => (total === 0 ? null : logs / total));
  const overall = Number(exp(meanOverGroups(means, weights)).toPrecision(DIGITS));
  return { solver, solved: sum(groups.map(({ solved }) => solved)), groups, overall };
}

/** In the order of `stage.solvers`. */
export function meanCostsOf(stage: Stage): MeanCost[] {
  return tallyLogs(stage, groupIndices(stage), stage.groups.length).map((groups, s) =>
    meanCostOf(stage.solvers[s], groups),
  );
}
