import { RESAMPLES } from "../../ranking/bootstrap.ts";
import { scoreStage } from "../../ranking/scores.ts";
import { formatCount, formatPercent, formatShare, stageName } from "../format.ts";
import type { Results } from "../results.ts";
import {
  type Cell,
  NOTHING,
  numberCell,
  numberColumns,
  solverCell,
  type Table,
  textColumns,
} from "../table.ts";

function notesOf({ standings, stages, order }: Results): string[] {
  const last = stages[stages.length - 1].stage;
  const unplaced = order.slice(standings.length);
  const dropped = standings.filter(({ stage }) => stage < last).map(({ solver }) => solver);
  return [
    `Places go by instances solved in ${stageName(last)}, then by efficiency by calls (* holds a penalty for a ` +
      `failure). The interval holds the solver's place in 95% of ${formatCount(RESAMPLES)} contests resampled by ` +
      'problem; "First in" is the share of them that it leads.',
    ...(dropped.length > 0
      ? [`Not qualified for stage two, and placed by stage one: ${dropped.join(", ")}.`]
      : []),
    ...(unplaced.length > 0
      ? [
          `Told the optimal value, so given no place and left out of the efficiencies here: ${unplaced.join(", ")}.`,
        ]
      : []),
  ];
}

export function standingsTable(results: Results): Table {
  const { standings, stages, placedStages, certainty, order } = results;
  const scores = [...placedStages.toReversed(), ...stages.toReversed()].flatMap((stage) =>
    scoreStage(stage, "calls").map((score) => ({ ...score, total: stage.instances.length })),
  );
  // The first score of a name is that of its last stage, and without the unplaced if it has a place.
  const lastScores = new Map(scores.toReversed().map((score) => [score.solver, score]));
  const rows = order.flatMap((solver, row): Cell[][] => {
    const score = lastScores.get(solver);
    if (score === undefined) return [];
    const { solved, total, efficiency, groups } = score;
    const sure = certainty.get(solver);
    const percent = (value: number): string => `${formatPercent(value)}%`;
    return [
      [
        numberCell(standings[row]?.place, String),
        solverCell(solver),
        { text: `${formatCount(solved)}/${formatCount(total)}`, value: solved },
        { ...numberCell(solved / total, formatShare), shade: solved / total },
        sure === undefined
          ? { text: NOTHING }
          : {
              ...numberCell(efficiency.overall, percent),
              shade: efficiency.overall / 100,
              penalized: groups.some(({ penalties }) => penalties > 0),
            },
        sure === undefined
          ? { text: NOTHING }
          : {
              text: [...new Set(sure.places)].join("–"),
              value: sure.places[0] + sure.places[1],
              span: [(sure.places[0] - 1) / standings.length, sure.places[1] / standings.length],
            },
        numberCell(sure?.first, formatShare),
      ],
    ];
  });
  return {
    title: "Standings",
    columns: [
      ...numberColumns("Place"),
      ...textColumns("Solver"),
      ...numberColumns("Solved", "Reliability", "Efficiency", "95% interval", "First in"),
    ],
    rows,
    notes: notesOf(results),
  };
}
