import type { Costs } from "./costs.ts";

export function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** `wins[a][b]`: the instances that a solved and b either failed or solved at a greater cost. */
export function pairwiseWins(costs: Costs): number[][] {
  const dense = costs.map((own) => Float64Array.from(own, (cost) => cost ?? Infinity));
  return dense.map((a) =>
    dense.map((b) => {
      let wins = 0;
      for (let i = 0; i < a.length; i++) if (a[i] < b[i]) wins++;
      return wins;
    }),
  );
}

export interface TrendPoint {
  x: number;
  /** Over the solved instances. */
  median: number;
  solved: number;
  total: number;
}

/** One solver's cost at each x where it solved something. An instance whose x is undefined is left out. */
export function costTrend(costs: Costs[number], xs: (number | undefined)[]): TrendPoint[] {
  const bins = new Map<number, Costs[number]>();
  xs.forEach((x, i) => {
    if (x === undefined) return;
    const bin = bins.get(x) ?? [];
    bin.push(costs[i]);
    bins.set(x, bin);
  });
  return [...bins]
    .sort(([a], [b]) => a - b)
    .flatMap(([x, bin]) => {
      const spent = bin.filter((cost) => cost !== null);
      if (spent.length === 0) return [];
      return [{ x, median: median(spent), solved: spent.length, total: bin.length }];
    });
}

/** Reliability fell to half or less, and by at least a tenth of the instances, so that one lucky run is no alarm. */
export function collapses(stageOne: number, stageTwo: number): boolean {
  return stageTwo <= stageOne / 2 && stageOne - stageTwo >= 0.1;
}
