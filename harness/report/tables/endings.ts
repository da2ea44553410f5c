import { runKey } from "../../contract/identity.ts";
import { STATUSES } from "../../contract/record.ts";
import { shorten } from "../../util/text.ts";
import { formatCount } from "../format.ts";
import { type Results, runsOf } from "../results.ts";
import { numberCell, numberColumns, solverCell, type Table, textColumns } from "../table.ts";
import { broke } from "./runs.ts";

export function endingsTable({ stages, order, runs }: Results): Table {
  const seen = new Set(runs.map(({ status }) => status));
  const statuses = STATUSES.filter((status) => seen.has(status));
  const fields = order.map((solver) => ({ solver, own: runsOf(stages, solver) }));
  return {
    title: "How runs ended",
    columns: [...textColumns("Solver"), ...numberColumns(...statuses)],
    rows: fields.map(({ solver, own }) => [
      solverCell(solver),
      ...statuses.map((status) => numberCell(own.filter((run) => run.status === status).length, formatCount)),
    ]),
    notes: [
      "How a run ended is apart from its score: a target reached before a limit or a crash stands.",
      ...fields.flatMap(({ own }) => {
        const run = own.find(broke);
        return run?.message === undefined
          ? []
          : `First error, in ${runKey(run)}: ${shorten(run.message, 200)}`;
      }),
    ],
  };
}

/** One table, or none if no entry was rejected. */
export function rejectedTables({ contest }: Results): Table[] {
  if (contest.rejected.length === 0) return [];
  const rows = contest.rejected.map(({ name, reason }) => [{ text: name }, { text: reason }]);
  return [{ title: "Rejected entries", columns: textColumns("Entry", "Reason"), rows, notes: [] }];
}
