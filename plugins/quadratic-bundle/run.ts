import type { Budget, Oracle } from "poisk/solver";
import type { Sample } from "./curvature.ts";
import type { Options } from "./options.d.ts";
import { Region } from "./region.ts";

/** Bounds and linear constraints are kept to this share of the allowed violation, clear of any rounding. */
const LINEAR_SLACK = 0.01;

/** What the oracle said at one point. Subgradients are projected on the equalities. */
export interface Point extends Sample {
  constraints: Sample[];
  /** The largest constraint's value, or 0 if the point counts as feasible. */
  violation: number;
}

/** The oracle with its budget. */
export class Run {
  readonly options: Options;
  readonly region: Region;
  readonly feasibility: number;
  /** A decrease below this counts as none. */
  readonly negligible: number;
  callsLeft: number;
  private readonly oracle: Oracle;

  constructor(oracle: Oracle, budget: Budget, options: Options) {
    this.oracle = oracle;
    this.options = options;
    this.feasibility = budget.feasibility;
    this.region = new Region(oracle, LINEAR_SLACK * budget.feasibility);
    this.negligible = options.precision * budget.tolerance;
    this.callsLeft = Math.min(budget.nf, budget.ng, oracle.m > 0 ? budget.nc : Infinity);
  }

  evaluate(x: Float64Array): Point {
    const { oracle, region } = this;
    this.callsLeft--;
    const { f, g } = oracle.evaluate(x);
    const constraints = (oracle.m > 0 ? oracle.constraints(x) : []).map((answer) => ({
      x,
      f: answer.f,
      g: region.alongPlanes(answer.g),
    }));
    const largest = constraints.reduce((most, constraint) => Math.max(most, constraint.f), 0);
    return {
      x,
      f,
      g: region.alongPlanes(g),
      constraints,
      violation: largest > this.feasibility ? largest : 0,
    };
  }
}

/** Whether a beats b by more than the amount. Any feasible point beats every infeasible one. */
export function isBetter(a: Point, b: Point, amount = 0): boolean {
  return a.violation === b.violation ? a.f < b.f - amount : a.violation < b.violation;
}
