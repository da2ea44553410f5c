import { collapses } from "../../ranking/comparisons.ts";
import { scoringRow } from "../../ranking/costs.ts";
import { formatShare } from "../format.ts";
import { type Results, runsOf } from "../results.ts";
import { numberCell, numberColumns, solverCell, type Table, textColumns } from "../table.ts";

export interface StageComparison {
  solver: string;
  /** The share solved of the runs that have ended, so that a partial contest flags nobody for its gaps. */
  one: number;
  two: number;
  collapsed: boolean;
}

/** For each solver with runs in both stages. */
export function compareStages({ stages, order }: Results): StageComparison[] {
  return order.flatMap((solver) => {
    const [one, two] = stages.flatMap((stage) => {
      const runs = runsOf([stage], solver);
      return runs.length === 0 ? [] : runs.filter((run) => scoringRow(run) !== null).length / runs.length;
    });
    return two === undefined ? [] : { solver, one, two, collapsed: collapses(one, two) };
  });
}

export function collapsedSolvers(results: Results): string[] {
  return compareStages(results).flatMap(({ solver, collapsed }) => (collapsed ? solver : []));
}

export function stagesTable(comparisons: StageComparison[]): Table {
  const signed = (points: number): string => `${points > 0 ? "+" : ""}${points.toFixed(1)}`;
  return {
    title: "Reliability in each stage",
    columns: [
      ...textColumns("Solver"),
      ...numberColumns("Stage one", "Stage two", "Change"),
      ...textColumns("Flag"),
    ],
    rows: comparisons.map(({ solver, one, two, collapsed }) => [
      solverCell(solver),
      ...[one, two].map((share) => ({ ...numberCell(share, formatShare), shade: share })),
      numberCell(100 * (two - one), signed),
      { text: collapsed ? "⚠ collapses" : "" },
    ]),
    notes: ["A solver collapses if its reliability falls to half or less, and by at least 10 points."],
  };
}
