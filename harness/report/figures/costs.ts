// The figures that compare costs in one stage. Each is computed from the chosen solvers alone.
import { costTrend, pairwiseWins, type TrendPoint } from "../../ranking/comparisons.ts";
import type { Costs, Measure } from "../../ranking/costs.ts";
import { dataProfiles, type Profile, performanceProfiles } from "../../ranking/profiles.ts";
import { formatCount, formatSeconds, formatShare, formatTolerance, stageName } from "../format.ts";
import type { ChartData, ChartInstance, StageCharts } from "./data.ts";
import {
  coordinates,
  extent,
  type LineFigure,
  logScale,
  type Point,
  shareScale,
  type WinsFigure,
} from "./figure.ts";

/** What the reader chose to see. */
export interface Choice {
  data: ChartData;
  stage: StageCharts;
  measure: Measure;
  chosen: string[];
}

/** Keeps the chosen solvers' items of an array that goes by solver. */
export function ofChosen<Item>({ stage, chosen }: Choice, all: Item[]): Item[] {
  return all.filter((_, s) => chosen.includes(stage.solvers[s]));
}

const solversOf = (choice: Choice): string[] => ofChosen(choice, choice.stage.solvers);
const costsOf = (choice: Choice): Costs => ofChosen(choice, choice.stage.costs[choice.measure]);
const unitOf = ({ data, measure }: Choice): string => (measure === "calls" ? data.cost : "seconds");
const caveatsOf = ({ stage, measure }: Choice): string[] => (measure === "time" ? stage.timeNotes : []);

type Drawing = Omit<LineFigure, "id" | "title" | "note">;

function profileLines(
  choice: Choice,
  profiles: Profile[],
  labels: [x: string, y: string],
  start?: number,
): Drawing {
  const series = solversOf(choice).map((solver, s) => ({
    solver,
    points: profiles[s].map(([x, y]) => ({
      x,
      y,
      tip: `${solver}\n${formatShare(y)} within ${formatCount(x)}`,
    })),
  }));
  const [least, most] = extent(coordinates(series, "x").filter((x) => x > 0));
  const low = start ?? 0.8 * Math.min(least, 1);
  return {
    kind: "lines",
    empty: "Nobody solved anything.",
    series,
    x: logScale(labels[0], [low, 1.3 * Math.max(most, 2 * low)]),
    y: shareScale(labels[1]),
    steps: "extended",
  };
}

export function performanceProfile(choice: Choice): LineFigure {
  const label = `Cost (${unitOf(choice)}) over the least`;
  return {
    id: "performance-profile",
    title: "Performance profile",
    note:
      "After Dolan and Moré: the share of instances solved within a factor of the least cost among the solvers shown. " +
      "Higher is better. The left edge shows who is cheapest, and the right edge who is reliable.",
    caveats: caveatsOf(choice),
    ...profileLines(choice, performanceProfiles(costsOf(choice)), [label, "Instances solved"], 1),
  };
}

export function dataProfile(choice: Choice): LineFigure {
  const { stage, data } = choice;
  const profiles = dataProfiles(
    ofChosen(choice, stage.costs.calls),
    stage.instances.map(({ n }) => n),
  );
  return {
    id: "data-profile",
    title: "Data profile",
    note:
      "After Moré and Wild: the share of instances solved within a budget of calls, in units of n + 1. " +
      "It does not depend on the other solvers.",
    ...profileLines(choice, profiles, [`Cost (${data.cost}) over n + 1`, "Instances solved"]),
  };
}

export function targetProfile(choice: Choice): LineFigure {
  const { stage, data } = choice;
  return {
    id: "targets",
    title: "Costs over many targets",
    note:
      `As in COCO: the share of pairs of an instance and a target that were reached. The ${data.targetCount} targets ` +
      `for f − f* go down to ${formatTolerance(data.tolerance)}, three in a decade.`,
    caveats: stage.targetNotes,
    ...profileLines(choice, ofChosen(choice, stage.targets), [
      `Cost (${data.cost}) over n`,
      "Targets reached",
    ]),
    empty: "Nobody reached a target.",
  };
}

function trendLines(
  choice: Choice,
  trends: TrendPoint[][],
  labels: [x: string, y: string],
  format: (cost: number) => string,
): Omit<Drawing, "empty"> {
  const series = solversOf(choice).map((solver, s) => ({
    solver,
    points: trends[s]
      .filter(({ median }) => median > 0)
      .map(
        ({ x, median, solved, total }): Point => ({
          x,
          y: median,
          tip: `${solver}\n${format(median)} at ${formatCount(x)}\n${solved} of ${total} solved`,
          dot: solved === total ? "full" : "hollow",
        }),
      ),
  }));
  return {
    kind: "lines",
    caveats: caveatsOf(choice),
    series,
    x: { ...logScale(labels[0], coordinates(series, "x")), inset: 10 },
    y: logScale(labels[1], coordinates(series, "y")),
  };
}

export function byDimension(choice: Choice): LineFigure {
  const sizes = choice.stage.instances.map(({ n, scalable }) => (scalable ? n : undefined));
  const trends = costsOf(choice).map((own) => costTrend(own, sizes));
  const format = choice.measure === "calls" ? formatCount : formatSeconds;
  return {
    id: "by-dimension",
    title: "Cost against dimension",
    note: "Over the scalable instances that the solver solved. A hollow mark leaves out failures, so it is too low.",
    empty: "No scalable problem was solved.",
    ...trendLines(choice, trends, ["Dimension n", `Median cost (${unitOf(choice)})`], format),
  };
}

/** 1 for a variant that only permutes; otherwise the middle of the condition number's half decade. */
function conditionBin({ condition }: ChartInstance): number | undefined {
  if (condition === undefined || condition <= 1) return condition && 1;
  return Number((10 ** ((Math.ceil(2 * Math.log10(condition)) - 0.5) / 2)).toPrecision(4));
}

export function byCondition(choice: Choice): LineFigure {
  const { instances, stage } = choice.stage;
  const bins = instances.map(conditionBin);
  // Each cost is divided by that of the same size's variant 1, so that the mix of problems in a bin does not show.
  const relative = (own: Costs[number]): Costs[number] =>
    own.map((cost, i) => {
      const first = own[i - instances[i].variant + 1];
      return cost === null || !first ? null : cost / first;
    });
  const trends = costsOf(choice).map((own) => costTrend(relative(own), bins));
  const inStageTwo = bins.some((bin) => bin !== undefined)
    ? "No first variant was solved."
    : "This chart needs variants of one formula. Each variant of a family is a different function.";
  return {
    id: "by-condition",
    title: "Cost against condition number",
    note:
      "Relative to the same solver on variant 1, which has condition 1, in bins of half a decade. " +
      "A hollow mark leaves out failures on either variant. Families are left out.",
    empty: stage === 1 ? "Only stage two changes the conditioning." : inStageTwo,
    ...trendLines(
      choice,
      trends,
      ["Condition number", `Median cost (${unitOf(choice)}) over that of variant 1`],
      formatCount,
    ),
  };
}

export function wins(choice: Choice): WinsFigure {
  const { instances, stage } = choice.stage;
  return {
    kind: "wins",
    id: "wins",
    title: "Pairwise wins",
    note:
      `Of the ${formatCount(instances.length)} instances of ${stageName(stage)}, those that the row's solver solved and ` +
      `the column's solver either failed or solved with more ${choice.measure}.`,
    caveats: caveatsOf(choice),
    solvers: solversOf(choice),
    wins: pairwiseWins(costsOf(choice)),
    instances: instances.length,
  };
}
