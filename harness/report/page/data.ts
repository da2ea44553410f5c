import type { TrendPoint } from "../../ranking/comparisons.ts";
import type { Measure } from "../../ranking/costs.ts";
import type { Profile } from "../../ranking/profiles.ts";
import type { Table } from "../table.ts";
import type { ListedRun } from "../tables/runs.ts";
import type { StageComparison } from "../tables/stages.ts";

/** What report.html embeds for its script. Arrays of series go in the order of `StageCharts.solvers`. */
export interface PageData {
  /** In the order of the standings, which also gives each its colour. */
  solvers: PageSolver[];
  problems: { id: string; about: string }[];
  /** The formula of the cost in calls. */
  cost: string;
  tolerance: number;
  stages: StageCharts[];
  comparisons: StageComparison[];
  runs: PageRun[];
}

export interface PageSolver {
  name: string;
  about: string[];
  failures: Table;
}

export interface StageCharts {
  stage: 1 | 2;
  solvers: string[];
  instances: number;
  dataProfiles: Profile[];
  measures: Record<Measure, MeasureCharts>;
}

export interface MeasureCharts {
  performanceProfiles: Profile[];
  byDimension: TrendPoint[][];
  /** Relative to the solver's cost on variant 1. */
  byCondition: TrendPoint[][];
  wins: number[][];
}

export interface PageRun extends ListedRun {
  curve: [cost: number, error: number][];
}
