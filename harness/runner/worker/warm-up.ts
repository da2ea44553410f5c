import type { Problem } from "../../contract/problem.ts";
import { now } from "../../referee/clock.ts";
import { Referee } from "../../referee/referee.ts";
import { RunState } from "../../referee/run-state.ts";
import { startMessageFor, termsFor, unsupportedReason } from "../../referee/terms.ts";
import type { Assignment } from "../messages.ts";
import { helloFor } from "./run-context.ts";
import { runInSameThread } from "./same-thread.ts";

/** V8 compiles code only after it has run for a while. A solver that is new to the thread gets this long. */
const SOLVER_MS = 60;
/** A solver gets this long with each problem, as published and as a variant. */
const PROBLEM_MS = 3;

const warmed = new Set<string>();
let memory: SharedArrayBuffer | undefined;

/** How long the code that `key` names should be run first, if it has not been. */
function due(key: unknown[], ms: number): number {
  const text = JSON.stringify(key);
  if (warmed.has(text)) return 0;
  warmed.add(text);
  return ms;
}

/**
 * Runs the coming run untimed for a moment, on instances of its own, where its code is new to this thread.
 * Otherwise the first solver to use some code would pay for compiling it, and later ones would not.
 */
export async function warmUp(
  assignment: Assignment,
  module: string,
  create: () => Promise<Problem | undefined>,
): Promise<void> {
  const { id, rules, manifest, options } = assignment;
  const solver = [module, options];
  const until = now() + Math.max(due(solver, SOLVER_MS), due([solver, id.problem, id.stage], PROBLEM_MS));
  for (let isLast = false; !isLast && now() < until; ) {
    const problem = await create();
    if (problem === undefined || unsupportedReason(manifest, problem) !== undefined) return;
    const terms = termsFor(rules, manifest, id.n);
    const short = { ...terms, budget: { ...terms.budget, seconds: Math.max(0, until - now()) / 1000 } };
    const runState = new RunState(id.n, problem.constraints.length, memory);
    memory = runState.memory;
    await runInSameThread(
      {
        hello: helloFor(assignment),
        startMessage: startMessageFor(problem, manifest, terms.budget),
        runState,
        createReferee: (onEnd) => new Referee(problem, short, runState, onEnd),
        conclude({ status }) {
          isLast = status === "crashed";
        },
      },
      module,
    );
  }
}
