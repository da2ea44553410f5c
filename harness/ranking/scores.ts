import { costsOf, type Measure, penaltiesOf } from "./costs.ts";
import type { Stage } from "./stage.ts";

/** One solver's sums over some instances. */
export interface Tally {
  total: number;
  solved: number;
  /** The cost of the solved instances. */
  spent: number;
  /** How many instances were charged a penalty. */
  penalties: number;
  /** The cost with the penalties. */
  charged: number;
}

export interface Efficiency {
  /** Null for a group of which nobody solved anything. */
  byGroup: (number | null)[];
  overall: number;
}

export interface Score {
  solver: string;
  solved: number;
  groups: Tally[];
  efficiency: Efficiency;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function emptyTally(): Tally {
  return { total: 0, solved: 0, spent: 0, penalties: 0, charged: 0 };
}

/** Tallies by solver, then by part, where instance i belongs to `partOf[i]`. */
export function tallyParts(stage: Stage, measure: Measure, partOf: number[], parts: number): Tally[][] {
  const costs = costsOf(stage, measure);
  const penalties = penaltiesOf(stage, costs, measure);
  return costs.map((own) => {
    const tallies = Array.from({ length: parts }, emptyTally);
    own.forEach((cost, i) => {
      const tally = tallies[partOf[i]];
      tally.total++;
      tally.charged += cost ?? penalties[i] ?? 0;
      if (cost !== null) {
        tally.solved++;
        tally.spent += cost;
      } else if (penalties[i] !== null) tally.penalties++;
    });
    return tallies;
  });
}

/** `tallies` go by solver, then by group. */
export function scoreTallies(solvers: string[], tallies: Tally[][]): Score[] {
  const smallest = (tallies[0] ?? []).map((_, g) =>
    tallies.some((own) => own[g].solved > 0) ? Math.min(...tallies.map((own) => own[g].charged)) : null,
  );
  return tallies.map((groups, s) => {
    // The test for equality also settles 0 / 0.
    const byGroup = smallest.map((least, g) =>
      least === null ? null : least === groups[g].charged ? 100 : (100 * least) / groups[g].charged,
    );
    const counted = byGroup.filter((percent) => percent !== null);
    const overall = counted.length === 0 ? 0 : sum(counted) / counted.length;
    const solved = sum(groups.map((tally) => tally.solved));
    return { solver: solvers[s], solved, groups, efficiency: { byGroup, overall } };
  });
}

/** In the order of `stage.solvers`. */
export function scoreStage(stage: Stage, measure: Measure): Score[] {
  const groupOf = stage.instances.map(({ group }) => stage.groups.indexOf(group));
  return scoreTallies(stage.solvers, tallyParts(stage, measure, groupOf, stage.groups.length));
}
