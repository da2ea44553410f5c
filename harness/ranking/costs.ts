import type { Rules } from "../contract/config.ts";
import type { Row, RunRecord } from "../contract/record.ts";
import { budgetFor } from "../rules/budget.ts";
import type { PlannedInstance } from "../rules/plan.ts";
import type { Stage } from "./stage.ts";

export type Measure = "calls" | "time";

/** By solver, then by instance; null where the solver did not solve it. */
export type Costs = (number | null)[][];

/** The row that a run is scored on, if it solved its instance. */
export function scoringRow(run: RunRecord | undefined): Row | null {
  return run === undefined || run.fault !== undefined ? null : run.target;
}

export function callCost({ nf, ng, nc = 0 }: Pick<Row, "nf" | "ng" | "nc">, { weights }: Rules): number {
  return nf * weights.nf + ng * weights.ng + nc * weights.nc;
}

export function costsOf({ runs, rules }: Stage, measure: Measure): Costs {
  return runs.map((own) =>
    own.map((run) => {
      const row = scoringRow(run);
      return row && (measure === "calls" ? callCost(row, rules) : row.seconds);
    }),
  );
}

/** The costs of the solvers that solved one instance. */
export function solvedCosts(costs: Costs, instance: number): number[] {
  return costs.map((own) => own[instance]).filter((cost) => cost !== null);
}

function wholeBudget(rules: Rules, { n, constraints }: PlannedInstance, measure: Measure): number {
  const { nf, ng, nc, seconds } = budgetFor(rules, n);
  if (measure === "time") return seconds;
  return callCost({ nf, ng, nc: constraints.includes("functional") ? nc : 0 }, rules);
}

/** What failing each instance costs; null where nobody solved it, which leaves it out of efficiency. */
export function penaltiesOf({ instances, rules }: Stage, costs: Costs, measure: Measure): (number | null)[] {
  return instances.map((instance, i) => {
    const spent = solvedCosts(costs, i);
    if (spent.length === 0) return null;
    return rules.penalty === "worst" ? Math.max(...spent) : wholeBudget(rules, instance, measure);
  });
}
