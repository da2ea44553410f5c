import type { Oracle } from "../../contract/solver.ts";
import { crashed, outOfMemory } from "../../referee/ending.ts";
import type { Referee } from "../../referee/referee.ts";
import type { OracleData } from "../../solver/briefing.ts";
import { capturePrints, failureReport, isOutOfMemory, loadSolver } from "../../solver/load.ts";
import type { Match } from "./match.ts";

/** The referee's calls and nothing else of it. */
function directOracle(referee: Referee, data: OracleData): Oracle {
  return {
    ...data,
    value: (x) => referee.value(x),
    subgradient: (x) => referee.subgradient(x),
    evaluate: (x) => referee.evaluate(x),
    constraintValues: (x) => referee.constraintValues(x),
    constraints: (x) => referee.constraints(x),
  };
}

let current: Match | undefined;

/** Runs a solver in the referee's own thread. The record leaves the moment that the run ends. */
export async function playInThread(match: Match, module: string): Promise<void> {
  const { briefing, greeting, ledger } = match;
  const referee = match.createReferee(match.conclude);
  // Once only: the console keeps the first stream that it writes to.
  if (current === undefined) capturePrints((bytes) => current?.ledger.print(bytes));
  current = match;
  match.tell({ type: "loading", ledger: ledger.memory });
  try {
    const { solve, context } = await loadSolver(module, greeting);
    const oracle = directOracle(referee, briefing.data);
    const budget = { ...briefing.budget };
    referee.begin();
    referee.finish(await solve(oracle, briefing.x0, budget, context));
  } catch (error) {
    referee.end(
      isOutOfMemory(error) ? outOfMemory(briefing.budget.memoryMiB) : crashed(failureReport(error)),
    );
  }
}
