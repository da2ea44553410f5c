import type { ContestFile } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { scoreStage } from "./scores.ts";
import { type Ranking, rank } from "./standings.ts";

/** ranking.json. Audits compare it exactly, so neither its fields nor its arithmetic may change in a format. */
export interface RankingFile {
  formatVersion: ContestFile["formatVersion"];
  stages: {
    stage: 1 | 2;
    solvers: { solver: string; solved: number; total: number; efficiency: { calls: number; time: number } }[];
  }[];
  standings: { place: number; solver: string }[];
}

export function toRankingFile({ formatVersion }: ContestFile, { stages, standings }: Ranking): RankingFile {
  return {
    formatVersion,
    stages: stages.map((stage) => {
      const byTime = scoreStage(stage, "time");
      const solvers = scoreStage(stage, "calls").map(({ solver, solved, efficiency }, s) => ({
        solver,
        solved,
        total: stage.instances.length,
        efficiency: { calls: efficiency.overall, time: byTime[s].efficiency.overall },
      }));
      return { stage: stage.stage, solvers };
    }),
    standings: standings.map(({ place, solver }) => ({ place, solver })),
  };
}

export function rankingFile(contest: ContestFile, runs: RunRecord[]): RankingFile {
  return toRankingFile(contest, rank(contest, runs));
}
