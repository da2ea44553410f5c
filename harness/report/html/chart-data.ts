import { costTrend, pairwiseWins } from "../../ranking/comparisons.ts";
import { type Costs, costsOf, type Measure } from "../../ranking/costs.ts";
import { dataProfiles, type Profile, performanceProfiles } from "../../ranking/profiles.ts";
import type { Stage } from "../../ranking/stage.ts";
import type { MeasureCharts, StageCharts } from "../page/data.ts";
import { DISTINCT_STROKES } from "../page/palette.ts";
import { type Results, rowOrder } from "../results.ts";

/** A profile keeps the steps that rise by this share, about a pixel, and its first and last. */
const SMALLEST_RISE = 0.004;

export function rounded(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(4));
}

function thinned(profile: Profile): Profile {
  const kept: Profile = [];
  profile.forEach(([x, share], i) => {
    const rise = share - (kept.at(-1)?.[1] ?? -1);
    if (rise >= SMALLEST_RISE || i === profile.length - 1) kept.push([rounded(x), rounded(share)]);
  });
  return kept;
}

/** 1 for a variant that only permutes; otherwise the middle of the condition number's half decade. */
function conditionBins({ instances, runs }: Stage): (number | undefined)[] {
  return instances.map((_, i) => {
    const condition = runs.find((own) => own[i]?.condition !== undefined)?.[i]?.condition;
    if (condition === undefined || condition <= 1) return condition && 1;
    return rounded(10 ** ((Math.ceil(2 * Math.log10(condition)) - 0.5) / 2));
  });
}

/** Each cost over that of the same size's variant 1, so that the mix of problems in a bin does not show. */
function overFirstVariant({ instances }: Stage, costs: Costs[number]): Costs[number] {
  return costs.map((cost, i) => {
    const first = costs[i - instances[i].variant + 1];
    return cost === null || !first ? null : cost / first;
  });
}

export function stageCharts(results: Results, stage: Stage): StageCharts {
  const charted = rowOrder(results, stage).slice(0, DISTINCT_STROKES);
  const pick = <Item>(all: Item[]): Item[] => charted.map((s) => all[s]);
  const fixed = new Set(
    results.contest.problems.flatMap(({ id, dimension }) => (typeof dimension === "number" ? id : [])),
  );
  const sizes = stage.instances.map(({ problem, n }) => (fixed.has(problem) ? undefined : n));
  const conditions = conditionBins(stage);

  function measureCharts(measure: Measure): MeasureCharts {
    const costs = costsOf(stage, measure);
    return {
      performanceProfiles: pick(performanceProfiles(costs)).map(thinned),
      byDimension: pick(costs).map((own) => costTrend(own, sizes)),
      byCondition: pick(costs).map((own) => costTrend(overFirstVariant(stage, own), conditions)),
      wins: pairwiseWins(pick(costs)),
    };
  }
  return {
    stage: stage.stage,
    solvers: pick(stage.solvers),
    instances: stage.instances.length,
    dataProfiles: dataProfiles(
      pick(costsOf(stage, "calls")),
      stage.instances.map(({ n }) => n),
    ).map(thinned),
    measures: { calls: measureCharts("calls"), time: measureCharts("time") },
  };
}
