import type { ContestFile } from "../../contract/contest.ts";
import { scoringRow } from "../../ranking/costs.ts";
import { type Score, scoreStage, sum } from "../../ranking/scores.ts";
import type { Stage } from "../../ranking/stage.ts";
import { costFormula } from "../facts.ts";
import { formatCount, formatPercent, formatSeconds, formatShare, instanceName, listSome } from "../format.ts";
import { type Results, rowOrder } from "../results.ts";
import { type Cell, numberCell, numberColumns, solverCell, type Table, textColumns } from "../table.ts";

const MOST_UNSOLVED_NAMED = 50;

function solvedCells({ groups, solved }: Score): Cell[] {
  const all = { solved, total: sum(groups.map(({ total }) => total)) };
  const cells = [...groups, all].map(({ solved, total }) => ({
    text: `${formatCount(solved)}/${formatCount(total)}`,
    value: solved,
    shade: solved / total,
  }));
  return [...cells, { ...numberCell(solved / all.total, formatShare), shade: solved / all.total }];
}

/** Sums cover different instances, so the shade compares the cost of one solved instance. */
function spentCells(scores: Score[], format: (value: number) => string): Cell[][] {
  const rows = scores.map(({ groups, solved }) => [
    ...groups,
    { solved, spent: sum(groups.map(({ spent }) => spent)) },
  ]);
  const leastMeans = (rows[0] ?? []).map((_, g) =>
    Math.min(...rows.filter((row) => row[g].solved > 0).map((row) => row[g].spent / row[g].solved)),
  );
  return rows.map((row) =>
    row.map(({ solved, spent }, g) =>
      solved === 0
        ? numberCell(null, format)
        : { ...numberCell(spent, format), shade: spent === 0 ? 1 : leastMeans[g] / (spent / solved) },
    ),
  );
}

function efficiencyCells({ groups, efficiency }: Score): Cell[] {
  const marks = groups.map(({ penalties }) => penalties > 0);
  return [...efficiency.byGroup, efficiency.overall].map((percent, g) => ({
    ...numberCell(percent, formatPercent),
    shade: percent === null ? undefined : percent / 100,
    penalized: marks[g] ?? marks.includes(true),
  }));
}

function penaltyNote({ config }: ContestFile): string {
  const rule =
    config.penalty === "worst"
      ? "the most that any solver which solved it spent, so a failure can look cheap"
      : "the whole budget";
  return `Efficiency is 100 · the group's smallest total / own total. * holds a penalty: an unsolved instance costs ${rule}.`;
}

function roundTripNotes({ roundTripSeconds }: ContestFile): string[] {
  if (roundTripSeconds === undefined) return [];
  return [
    `Times include a pipe round trip for each call: ${(roundTripSeconds * 1e6).toFixed(1)} µs for an idle solver.`,
  ];
}

function unsolvedNotes({ instances, runs }: Stage): string[] {
  const unsolved = instances.filter((_, i) => runs.every((own) => scoringRow(own[i]) === null));
  if (unsolved.length === 0) return [];
  return [
    `Solved by nobody, and left out of efficiency: ${listSome(unsolved, MOST_UNSOLVED_NAMED, instanceName)}.`,
  ];
}

/** The paper's five tables. */
export function paperTables(results: Results, stage: Stage): Table[] {
  const { contest } = results;
  const order = rowOrder(results, stage);
  const [byCalls, byTime] = (["calls", "time"] as const).map((measure) => {
    const scores = scoreStage(stage, measure);
    return order.map((s) => scores[s]);
  });
  const table = (title: string, totals: string[], cells: Cell[][], notes: string[]): Table => ({
    title,
    columns: [...textColumns("Solver"), ...numberColumns(...stage.groups, ...totals)],
    rows: cells.map((row, r) => [solverCell(byCalls[r].solver), ...row]),
    notes,
  });
  return [
    table(
      "Table 1. Instances solved",
      ["All", "Reliability"],
      byCalls.map(solvedCells),
      unsolvedNotes(stage),
    ),
    table(
      `Table 2. Calls (${costFormula(contest)}) over solved instances`,
      ["All"],
      spentCells(byCalls, formatCount),
      [],
    ),
    table(
      "Table 3. Seconds over solved instances",
      ["All"],
      spentCells(byTime, formatSeconds),
      roundTripNotes(contest),
    ),
    table("Table 4. Efficiency by calls, %", ["Mean"], byCalls.map(efficiencyCells), [penaltyNote(contest)]),
    table("Table 5. Efficiency by time, %", ["Mean"], byTime.map(efficiencyCells), [
      "* holds a penalty, by the same rule as for calls.",
      ...roundTripNotes(contest),
    ]),
  ];
}
