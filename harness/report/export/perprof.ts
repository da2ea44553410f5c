import { instanceKey } from "../../contract/identity.ts";
import { callCost, scoringRow } from "../../ranking/costs.ts";
import { costFormula } from "../facts.ts";
import type { Results } from "../results.ts";
import { type ExportFile, linesOf } from "./file.ts";

/** perprof refuses a cost of zero, even for a failure. */
const LEAST_COST = 1e-9;

/** perprof reads "_" as "-", which can make two names one; the later gets a number. */
function distinctNames(names: string[]): string[] {
  const taken = new Set(names.filter((name) => !name.includes("_")));
  return names.map((name) => {
    if (!name.includes("_")) return name;
    const base = name.replaceAll("_", "-");
    let free = base;
    for (let copy = 2; taken.has(free); copy++) free = `${base}.${copy}`;
    taken.add(free);
    return free;
  });
}

/** A file a solver, each with every instance: its name, c (solved) or d, and the cost in calls. */
export function perprofExport({ contest, order, partial }: Results, stages: Results["stages"]): ExportFile[] {
  const problems = distinctNames(stages.flatMap(({ instances }) => instances.map(instanceKey)));
  const solvers = order.filter((name) => stages.some((stage) => stage.solvers.includes(name)));
  const labels = distinctNames(solvers);
  return solvers.map((solver, s) => {
    const runs = stages.flatMap(
      (stage) => stage.runs[stage.solvers.indexOf(solver)] ?? stage.instances.map(() => undefined),
    );
    const lines = runs.map((run, i) => {
      const target = scoringRow(run);
      const row = target ?? run?.stop;
      return `${problems[i]} ${target ? "c" : "d"} ${(row && callCost(row, contest.config)) || LEAST_COST}`;
    });
    const header = [
      `# Poisk format ${contest.formatVersion}${partial ? ", partial contest" : ""}; the cost is ${costFormula(contest).replaceAll("·", "*")}`,
      `algname: "${labels[s]}"`,
      "success: c",
      "free_format: True",
    ];
    return { path: `${solver}.table`, text: linesOf(["---", ...header, "---", ...lines]) };
  });
}
