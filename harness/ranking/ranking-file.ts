import type { ContestFile } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { meanCostsOf } from "./mean-cost.ts";
import { scoreStage } from "./scores.ts";
import { type Ranking, rank } from "./standings.ts";

/** ranking.json. Audits compare it exactly, so neither its fields nor its arithmetic may change in a format. */
export interface RankingFile {
  formatVersion: ContestFile["formatVersion"];
  /** Absent under the paper's ranking. */
  ranking?: "independent";
  stages: {
    stage: 1 | 2;
    solvers: {
      solver: string;
      solved: number;
      total: number;
      efficiency: { calls: number; time: number };
      /** Only under the independent ranking, which places by it. */
      meanCost?: number;
    }[];
  }[];
  standings: { place: number; solver: string }[];
}

export function toRankingFile(
  { formatVersion, config }: ContestFile,
  { stages, standings }: Ranking,
): RankingFile {
  const isIndependent = config.ranking === "independent";
  return {
    formatVersion,
    ...(isIndependent && { ranking: "independent" }),
    stages: stages.map((stage) => {
      const byTime = scoreStage(stage, "time");
      const means = isIndependent ? meanCostsOf(stage) : undefined;
      const solvers = scoreStage(stage, "calls").map(({ solver, solved, efficiency }, s) => ({
        solver,
        solved,
        total: stage.instances.length,
        efficiency: { calls: efficiency.overall, time: byTime[s].efficiency.overall },
        ...(means && { meanCost: means[s].overall }),
      }));
      return { stage: stage.stage, solvers };
    }),
    standings: standings.map(({ place, solver }) => ({ place, solver })),
  };
}

export function rankingFile(contest: ContestFile, runs: RunRecord[]): RankingFile {
  return toRankingFile(contest, rank(contest, runs));
}
