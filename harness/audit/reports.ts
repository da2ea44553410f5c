import { existsSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../contract/limits.ts";
import type { RankingFile } from "../ranking/ranking-file.ts";
import { htmlReport } from "../report/html/document.ts";
import { markdownReport } from "../report/markdown.ts";
import { resultsOf } from "../report/results.ts";
import { sampleRuns } from "../report/sample.ts";
import { readInside } from "../store/files.ts";
import { MARKDOWN_FILE, PAGE_FILE } from "../store/layout.ts";
import { openContest } from "../store/read.ts";
import { ownPackage } from "../util/paths.ts";
import { describeDifference, type Findings, firstDifference } from "./findings.ts";
import type { AuditedFolder } from "./instances.ts";

/** How far each report was checked. */
export interface CheckedReports {
  rendered: string[];
  /** Only the winner and the standings. */
  compared: string[];
  missing: string[];
}

/** What a reader sees first in a report: each headline, and the first cells of each row of the standings. */
interface Claims {
  headlines: string[];
  rows: string[][];
}

/** Every part of `text` that follows `start`, up to the next `end`. */
function partsOf(text: string, start: string, end: string): string[] {
  return text
    .split(start)
    .slice(1)
    .map((part) => part.split(end, 1)[0]);
}

const CLAIMS: Record<string, (text: string) => Claims> = {
  [MARKDOWN_FILE]: (text) => ({
    headlines: partsOf(text, "\n**", ".**").map((headline) => headline.replaceAll("\\", "")),
    rows: partsOf(text, "\n## Standings\n\n", "\n\n")
      .flatMap((table) => table.split("\n").slice(2))
      .map((row) => row.replaceAll("\\", "").split("|").slice(1)),
  }),
  [PAGE_FILE]: (text) => ({
    headlines: partsOf(text, '<p class="headline">', "</p>"),
    rows: partsOf(text, '<figure class="table standings">', "</table>")
      .flatMap((table) => partsOf(table, "<tr>", "</tr>").slice(1))
      .map((row) => row.split(/<\/t[dh]>/).map((cell) => cell.replace(/<[^<>]*>/g, ""))),
  }),
};

/** Every release has written these two the same way, whatever else its reports say. */
function claimsFlaw({ headlines, rows }: Claims, { standings, stages }: RankingFile): string | undefined {
  const shown = rows
    .map(([place, solver = ""]) => ({ place: Number(place), solver: /[\p{L}\p{N}._+-]+/u.exec(solver)?.[0] }))
    .filter(({ place }) => place > 0);
  const difference = firstDifference(shown, standings, "standings");
  if (difference) return describeDifference(difference, "ranking the records again");
  const winners = standings.filter(({ place }) => place === 1).map(({ solver }) => solver);
  if (headlines.length !== 1) return "does not have one headline";
  const [headline] = headlines;
  const solvedByWinner = stages
    .flatMap(({ solvers }) => solvers)
    .findLast(({ solver }) => solver === winners[0])?.solved;
  const isTrue = !solvedByWinner
    ? headline.startsWith("Nobody ")
    : winners.length === 1
      ? headline === `${winners[0]} wins`
      : headline.startsWith(`First place is shared: ${winners.slice(0, 5).join(", ")}`);
  return isTrue ? undefined : `its headline is not true: first place goes to ${winners.join(", ")}`;
}

function firstDifferentLine(a: string, b: string): number {
  const [these, those] = [a.split("\n"), b.split("\n")];
  const line = these.findIndex((text, i) => text !== those[i]);
  return 1 + (line < 0 ? these.length : line);
}

async function render(directory: string): Promise<Record<string, string>> {
  const results = resultsOf(openContest(directory));
  const sample = sampleRuns(results);
  return { [MARKDOWN_FILE]: markdownReport(results, sample), [PAGE_FILE]: await htmlReport(results, sample) };
}

/** Holds report.md and report.html against records that were found sound. */
export async function checkReports(
  { directory, contest, findings }: AuditedFolder,
  ranking: RankingFile,
): Promise<CheckedReports> {
  const names = Object.keys(CLAIMS);
  const present = names.filter((name) => existsSync(join(directory, name)));
  const isSameVersion = contest.harnessVersion === ownPackage().version;
  const expected = isSameVersion && present.length > 0 ? await render(directory) : undefined;
  for (const name of present) checkReport(directory, name, ranking, expected?.[name], findings);
  return {
    rendered: isSameVersion ? present : [],
    compared: isSameVersion ? [] : present,
    missing: names.filter((name) => !present.includes(name)),
  };
}

function checkReport(
  directory: string,
  name: string,
  ranking: RankingFile,
  expected: string | undefined,
  findings: Findings,
): void {
  // Git may have changed the ends of its lines.
  const text = findings.attempt(name, () =>
    readInside(directory, name, LIMITS.contestFileBytes).replaceAll("\r\n", "\n"),
  );
  if (text === undefined || text === expected) return;
  const flaw = claimsFlaw(CLAIMS[name](text), ranking);
  if (flaw !== undefined) findings.add(name, flaw);
  else if (expected !== undefined)
    findings.add(name, `is not what the records give, from line ${firstDifferentLine(text, expected)} on`);
}
