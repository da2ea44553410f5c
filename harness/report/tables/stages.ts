import { collapses, median } from "../../ranking/comparisons.ts";
import { scoringRow } from "../../ranking/costs.ts";
import { problemsOf } from "../../ranking/stage.ts";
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

export interface StageComparisons {
  /** Both stages have the same problems; only the shared ones are compared; or they share none. */
  basis: "same" | "shared" | "different";
  /** Each solver with runs in both stages. */
  solvers: StageComparison[];
}

export function compareStages({ stages, order }: Results): StageComparisons {
  const [first, second = []] = stages.map(problemsOf);
  const shared = new Set(first.filter((problem) => second.includes(problem)));
  const isSame = shared.size === first.length && shared.size === second.length;
  const basis = isSame ? "same" : shared.size > 0 ? "shared" : "different";
  const shares = order.flatMap((solver) => {
    const [one, two] = stages.flatMap((stage) => {
      const runs = runsOf([stage], solver).filter(({ problem }) => basis !== "shared" || shared.has(problem));
      return runs.length === 0 ? [] : runs.filter((run) => scoringRow(run) !== null).length / runs.length;
    });
    return two === undefined ? [] : { solver, one, two };
  });
  // Other problems may be harder for everyone. So a solver is expected to keep only what its rivals keep.
  const keptBy = (solver: string): number => {
    if (basis !== "different") return 1;
    const rivals = shares.filter((other) => other.solver !== solver && other.one > 0);
    return rivals.length === 0 ? 0 : Math.min(1, median(rivals.map(({ one, two }) => two / one)));
  };
  const solvers = shares.map((own) => ({
    ...own,
    collapsed: collapses(own.one * keptBy(own.solver), own.two),
  }));
  return { basis, solvers };
}

const COLLAPSE = "A solver collapses if its reliability falls to half or less, and by at least 10 points.";
const NOTES: Record<StageComparisons["basis"], string> = {
  same: COLLAPSE,
  shared: `Only the problems that are in both stages count here. ${COLLAPSE}`,
  different:
    "The stages have different problems, so a fall alone says little. A solver collapses if its reliability is " +
    "half or less of what the other solvers' typical fall predicts, and at least 10 points below it.",
};

/** One table, or none if only one stage was run. */
export function stagesTables(results: Results): Table[] {
  const { basis, solvers } = compareStages(results);
  if (solvers.length === 0) return [];
  const signed = (points: number): string => `${points > 0 ? "+" : ""}${points.toFixed(1)}`;
  const table = {
    title: "Reliability in each stage",
    columns: [
      ...textColumns("Solver"),
      ...numberColumns("Stage one", "Stage two", "Change"),
      ...textColumns("Flag"),
    ],
    rows: solvers.map(({ solver, one, two, collapsed }) => [
      solverCell(solver),
      ...[one, two].map((share) => ({ ...numberCell(share, formatShare), shade: share })),
      numberCell(100 * (two - one), signed),
      { text: collapsed ? "⚠ collapses" : "" },
    ]),
    notes: [NOTES[basis]],
  };
  return [table];
}
