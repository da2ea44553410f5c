import type { PlannedInstance } from "../rules/plan.ts";
import { exp, log } from "../solver/math.ts";
import { median } from "./comparisons.ts";
import { logCostsOf } from "./costs.ts";
import { sum } from "./scores.ts";
import type { Stage } from "./stage.ts";

/** Weak solvers fail so often that their costs say little, and one rival alone may be a copy. */
const RIVALS = 3;
/** A lead must shrink by this factor. Over fewer instances than `ENOUGH`, chance does more, so it must shrink more. */
const FACTOR = 1.5;
const ENOUGH = 16;

/** A solver that is much cheaper where a formula can be recognized than where it cannot, relative to its rivals. */
export interface Suspect {
  solver: string;
  kind: "permuted" | "formulas";
  /** Its mean cost over its rivals', on the instances that are easy to recognize and on the others. */
  easy: number;
  hard: number;
  rivals: string[];
}

type Side = "easy" | "hard" | undefined;

/** Each instance's logarithm of a cost; NaN where the solver has no run, or does not take the instance. */
type Logs = number[];

function meanOf(values: Logs): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return sum(known) / known.length;
}

function logsBySolver(stages: Stage[], solvers: string[]): Logs[] {
  const byStage = stages.map(logCostsOf);
  return solvers.map((solver) =>
    stages.flatMap((stage, k) => {
      const s = stage.solvers.indexOf(solver);
      return stage.runs[s].map((run, i) =>
        run === undefined || run.status === "unsupported" || run.fault !== undefined ? NaN : byStage[k][s][i],
      );
    }),
  );
}

function suspectsOf(kind: Suspect["kind"], solvers: string[], logs: Logs[], sides: Side[]): Suspect[] {
  const [easy, hard] = ["easy", "hard"].map((side) =>
    logs.map((own) => own.filter((_, i) => sides[i] === side)),
  );
  const count = Math.min(easy[0].length, hard[0].length);
  const least = log(FACTOR) * Math.max(1, Math.sqrt(ENOUGH / count));
  const strongest = hard
    .map((own, s) => ({ s, mean: meanOf(own) }))
    .filter(({ mean }) => !Number.isNaN(mean))
    .sort((a, b) => a.mean - b.mean);
  return solvers.flatMap((solver, s) => {
    const rivals = strongest.filter((other) => other.s !== s).slice(0, RIVALS);
    const gapTo = (side: Logs[], rival: number): number =>
      meanOf(side[s].map((own, i) => own - side[rival][i]));
    const beaten = rivals
      .map((rival) => ({ name: solvers[rival.s], easy: gapTo(easy, rival.s), hard: gapTo(hard, rival.s) }))
      .filter((gap) => gap.easy < 0 && gap.hard - gap.easy >= least);
    if (2 * beaten.length <= rivals.length) return [];
    const typical = (side: "easy" | "hard"): number => exp(median(beaten.map((gap) => gap[side])));
    return {
      solver,
      kind,
      easy: typical("easy"),
      hard: typical("hard"),
      rivals: beaten.map(({ name }) => name),
    };
  });
}

/** Odd variants of a formula are permuted and even ones rotated. A problem with bounds is never rotated. */
function byRotation({ stage, variant, drawn, constraints }: PlannedInstance): Side {
  if (stage === 1 || drawn || constraints.includes("bounds")) return undefined;
  return variant % 2 === 1 ? "easy" : "hard";
}

/** `stages` hold the ranked solvers. Formulas and families are compared on `convex` problems, like with like. */
export function findSuspects(stages: Stage[], convex: Set<string>): Suspect[] {
  const solvers = stages[1]?.solvers ?? [];
  if (solvers.length < 2) return [];
  const byFamily = ({ stage, problem, drawn }: PlannedInstance): Side => {
    if (!convex.has(problem)) return undefined;
    return drawn ? (stage === 2 ? "hard" : undefined) : "easy";
  };
  const instances = stages.flatMap((stage) => stage.instances);
  const logs = logsBySolver(stages, solvers);
  return [
    ...suspectsOf("permuted", solvers, logs, instances.map(byRotation)),
    ...suspectsOf("formulas", solvers, logs, instances.map(byFamily)),
  ];
}
