import { join } from "node:path";
import { type RankingFile, toRankingFile } from "../ranking/ranking-file.ts";
import { writeFileSafely } from "../store/files.ts";
import { MARKDOWN_FILE, PAGE_FILE, RANKING_FILE } from "../store/layout.ts";
import { toJson } from "../util/json.ts";
import { htmlReport } from "./html/document.ts";
import { markdownReport } from "./markdown.ts";
import type { Results } from "./results.ts";
import { sampleRuns } from "./sample.ts";

/** The official ranking.json of a finished contest has none of the added fields. */
export interface LabelledRanking extends RankingFile {
  partial?: true;
  official?: false;
  /** What differs from the official rules. */
  changes?: string[];
}

export function labelledRanking(results: Results): LabelledRanking {
  const { partial, changes } = results;
  return {
    ...toRankingFile(results.contest, results),
    ...(partial && { partial }),
    ...(changes && { official: false, changes }),
  };
}

/** Writes ranking.json, report.md and report.html. */
export async function writeResults(results: Results, directory: string): Promise<void> {
  const sample = sampleRuns(results);
  writeFileSafely(join(directory, RANKING_FILE), `${toJson(labelledRanking(results), 2)}\n`);
  writeFileSafely(join(directory, MARKDOWN_FILE), markdownReport(results, sample));
  writeFileSafely(join(directory, PAGE_FILE), await htmlReport(results, sample));
}
