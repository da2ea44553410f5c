import type { TrendPoint } from "../../ranking/comparisons.ts";
import type { Measure } from "../../ranking/costs.ts";
import type { Profile } from "../../ranking/profiles.ts";
import { formatCount, formatSeconds, formatShare, stageName } from "../format.ts";
import { numberCell, numberColumns, solverCell, type Table, textColumns } from "../table.ts";
import type { PageData, StageCharts } from "./data.ts";
import { byId, keepDrawn, show } from "./dom.ts";
import { tableMarkup } from "./markup.ts";
import { drawLines, drawStages, type LineChart, logScale, type Point, SHARE_SCALE } from "./plots.ts";

interface Solver {
  name: string;
  index: number;
}

function profileChart(solvers: Solver[], profiles: Profile[], label: string, start?: number): LineChart {
  const xs = profiles.flatMap((profile) => profile.map(([x]) => x)).filter((x) => x > 0);
  const low = start ?? 0.8 * Math.min(...xs, 1);
  const high = 1.3 * Math.max(...xs, 2 * low);
  const series = solvers.map(({ name, index }, s) => {
    const profile = profiles[s];
    const corners: Profile = [[low, 0], ...profile, [high, profile.at(-1)?.[1] ?? 0]];
    const points = corners.slice(profile[0]?.[0] <= low ? 1 : 0).map(([x, y]) => ({
      x: Math.max(x, low),
      y,
      tip: `${name}\n${formatShare(y)} within ${formatCount(x)}`,
    }));
    return { index, points };
  });
  return {
    description: `Share of instances solved against: ${label}`,
    empty: "Nobody solved anything.",
    series: profiles.some((profile) => profile.length > 0) ? series : [],
    x: logScale(label, [low, high]),
    y: { ...SHARE_SCALE, label: "Instances solved" },
    steps: true,
  };
}

function trendChart(
  solvers: Solver[],
  trends: TrendPoint[][],
  labels: { x: string; y: string; empty: string },
  format: (cost: number) => string,
): LineChart {
  const series = solvers.map(({ name, index }, s) => ({
    index,
    points: trends[s]
      .filter(({ median }) => median > 0)
      .map(
        ({ x, median, solved, total }): Point => ({
          x,
          y: median,
          tip: `${name}\n${format(median)} at ${formatCount(x)}\n${solved} of ${total} solved`,
          dot: solved === total ? "full" : "hollow",
        }),
      ),
  }));
  const points = series.flatMap((own) => own.points);
  return {
    description: `${labels.y} against: ${labels.x}`,
    empty: labels.empty,
    series,
    x: {
      ...logScale(
        labels.x,
        points.map(({ x }) => x),
      ),
      inset: 10,
    },
    y: logScale(
      labels.y,
      points.map(({ y }) => y),
    ),
  };
}

function winsTable({ stage, solvers, instances, measures }: StageCharts, measure: Measure): Table {
  const { wins } = measures[measure];
  return {
    title: "Pairwise wins",
    columns: [...textColumns("Solver"), ...numberColumns(...solvers)],
    rows: solvers.map((name, a) => [
      solverCell(name),
      ...solvers.map((_, b) =>
        a === b ? { text: "" } : { ...numberCell(wins[a][b], formatCount), shade: wins[a][b] / instances },
      ),
    ]),
    notes: [
      `Of the ${formatCount(instances)} instances of ${stageName(stage)}, those that the row's solver solved and ` +
        `the column's either failed or solved with more ${measure}.`,
    ],
  };
}

export function enableCharts(data: PageData, order: string[]): void {
  const form = byId<HTMLFormElement>("chart-choice");
  const redraw = keepDrawn(form, () => {
    const choice = new FormData(form);
    const stage = data.stages[Number(choice.get("stage")) - 1];
    const measure = choice.get("measure") as Measure;
    const { performanceProfiles, byDimension, byCondition } = stage.measures[measure];
    const solvers = stage.solvers.map((name) => ({ name, index: order.indexOf(name) }));
    const [unit, format] = measure === "calls" ? [data.cost, formatCount] : ["seconds", formatSeconds];

    drawLines(
      byId("performance-profile"),
      profileChart(solvers, performanceProfiles, `Cost (${unit}) over the least`, 1),
    );
    drawLines(
      byId("data-profile"),
      profileChart(solvers, stage.dataProfiles, `Cost (${data.cost}) over n + 1`),
    );
    const dimension = {
      x: "Dimension n",
      y: `Median cost (${unit})`,
      empty: "No scalable problem was solved.",
    };
    drawLines(byId("by-dimension"), trendChart(solvers, byDimension, dimension, format));
    const condition = {
      x: "Condition number",
      y: `Median cost (${unit}) over that of variant 1`,
      empty: stage.stage === 1 ? "Only stage two changes the conditioning." : "No first variant was solved.",
    };
    drawLines(byId("by-condition"), trendChart(solvers, byCondition, condition, formatCount));
    show(byId("wins"), tableMarkup(winsTable(stage, measure), order, "matrix"));
  });
  form.addEventListener("change", redraw);

  if (data.comparisons.length > 0) {
    const element = byId("stage-chart");
    keepDrawn(element, () => drawStages(element, data.comparisons, order));
  }
}
