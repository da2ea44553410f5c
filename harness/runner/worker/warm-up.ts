import type { Problem } from "../../contract/problem.ts";
import { now } from "../../referee/clock.ts";
import { Referee } from "../../referee/referee.ts";
import { RunState } from "../../referee/run-state.ts";
import { startMessageFor, termsFor, unsupportedReason } from "../../referee/terms.ts";
import type { Assignment } from "../messages.ts";
import { helloFor } from "./run-context.ts";
import { runInSameThread } from "./same-thread.ts";

/** The longest that one untimed run lasts. */
const RUN_MS = 2;

let memory: SharedArrayBuffer | undefined;

async function runUntimed(assignment: Assignment, problem: Problem, module: string): Promise<void> {
  const { id, rules, manifest } = assignment;
  const terms = termsFor(rules, manifest, id.n);
  const short = { ...terms, budget: { ...terms.budget, seconds: RUN_MS / 1000 } };
  const runState = new RunState(id.n, problem.constraints.length, memory);
  memory = runState.memory;
  await runInSameThread(
    {
      hello: helloFor(assignment),
      startMessage: startMessageFor(problem, manifest, terms.budget),
      runState,
      createReferee: (onEnd) => new Referee(problem, short, runState, onEnd),
      conclude() {},
    },
    module,
  );
}

/**
 * Runs a solver untimed on the start of its coming runs, in turns. V8 compiles code only after it has run for
 * a while, so the first solver to use some code would otherwise be slower than the later ones.
 */
export async function warmUp(
  assignment: Assignment,
  create: (assignment: Assignment) => Promise<Problem | undefined>,
): Promise<void> {
  const { location, manifest } = assignment;
  if (location.kind !== "thread" || assignment.warmUp === undefined) return;
  const { runs, ms } = assignment.warmUp;
  const until = now() + ms;
  for (let turn = 0; now() < until; turn++) {
    const coming = { ...assignment, ...runs[turn % runs.length] };
    // An instance of its own, since a problem may keep something from one call to the next.
    const problem = await create(coming);
    if (problem && unsupportedReason(manifest, problem) === undefined)
      await runUntimed(coming, problem, location.module);
  }
}
