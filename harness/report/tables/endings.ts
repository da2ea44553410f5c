import { runKey } from "../../contract/identity.ts";
import { STATUSES } from "../../contract/record.ts";
import { shorten } from "../../util/text.ts";
import { type Ending, endingOf, NEARLY_ALL } from "../endings.ts";
import { formatCount } from "../format.ts";
import { type Results, runsOf } from "../results.ts";
import { numberCell, numberColumns, solverCell, type Table, textColumns } from "../table.ts";
import { broke } from "./runs.ts";

const ENDINGS = STATUSES.flatMap((status): Ending[] =>
  status === "finished" ? [status, "gave up", "ran out"] : [status],
);

export function endingsTable({ contest, stages, order }: Results): Table {
  const solvers = order.map((solver) => {
    const own = runsOf(stages, solver);
    return { solver, broken: own.find(broke), endings: own.map((run) => endingOf(run, contest.config)) };
  });
  const seen = ENDINGS.filter((ending) => solvers.some(({ endings }) => endings.includes(ending)));
  const unsolved =
    `A solver that stopped by itself before the target "ran out" if it had used ${100 * NEARLY_ALL}% or more of a ` +
    'budget. Otherwise it "gave up".';
  return {
    title: "How runs ended",
    columns: [...textColumns("Solver"), ...numberColumns(...seen)],
    rows: solvers.map(({ solver, endings }) => [
      solverCell(solver),
      ...seen.map((ending) => numberCell(endings.filter((own) => own === ending).length, formatCount)),
    ]),
    notes: [
      ...(seen.includes("gave up") || seen.includes("ran out") ? [unsolved] : []),
      "A run's status does not affect its score. A run that reaches the target and then crashes counts as solved.",
      ...solvers.flatMap(({ broken }) =>
        broken?.message === undefined
          ? []
          : `First error, in ${runKey(broken)}: ${shorten(broken.message, 200)}`,
      ),
    ],
  };
}
