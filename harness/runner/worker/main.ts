// A referee worker: the thread in which the referee and the problem live, one run at a time.
import { type MessagePort, parentPort } from "node:worker_threads";
import { buildInstance } from "../../generator/build.ts";
import { instanceSeed } from "../../generator/seeds.ts";
import { closeRun } from "../../referee/close.ts";
import type { Ending } from "../../referee/ending.ts";
import { Referee } from "../../referee/referee.ts";
import { RunState } from "../../referee/run-state.ts";
import { startMessageFor, termsFor, unsupportedReason } from "../../referee/terms.ts";
import { messageOf, PoiskError } from "../../util/errors.ts";
import type { Assignment, FromWorker, InterruptedRun, ToWorker } from "../messages.ts";
import { ProblemLoader } from "../problems/loader.ts";
import { runInChildProcess } from "./child-process.ts";
import type { RunContext } from "./run-context.ts";
import { runInSameThread } from "./same-thread.ts";
import { TraceFile } from "./trace-file.ts";

const port = parentPort as MessagePort;
const tell: RunContext["tell"] = port.postMessage.bind(port);
const problems = new ProblemLoader();
let memory: SharedArrayBuffer | undefined;

function fail(error: unknown): void {
  const failure: FromWorker = {
    type: "failure",
    code: error instanceof PoiskError ? error.code : "runner",
    message: messageOf(error),
  };
  tell(failure);
}

async function perform(assignment: Assignment, interrupted?: InterruptedRun): Promise<void> {
  const { id, rules, seed, manifest, options, location, tracePath } = assignment;
  const problem = buildInstance(await problems.load(assignment.problem), id, rules, seed);
  const terms = termsFor(rules, manifest, id.n);
  const runState = new RunState(id.n, problem.constraints.length, interrupted?.runState ?? memory);
  memory = runState.memory;
  const trace = tracePath === undefined ? undefined : new TraceFile(tracePath, interrupted !== undefined);

  const conclude = (ending: Ending): void => {
    try {
      const outcome = closeRun(problem, terms.budget, runState, ending, trace?.sink);
      trace?.close();
      tell({ type: "outcome", outcome, condition: problem.condition });
    } catch (error) {
      fail(error);
    }
  };
  if (interrupted) return conclude(interrupted.ending);

  const unsupported = unsupportedReason(manifest, problem);
  if (unsupported !== undefined) {
    runState.clear();
    return conclude({ status: "unsupported", message: unsupported, seconds: 0 });
  }
  const run: RunContext = {
    hello: { seed: instanceSeed(seed, ["solver", assignment.stream], id), options },
    startMessage: startMessageFor(problem, manifest, terms.budget),
    runState,
    createReferee: (onEnd) => new Referee(problem, terms, runState, onEnd, trace?.sink),
    conclude,
    tell,
  };
  await (location.kind === "thread"
    ? runInSameThread(run, location.module)
    : runInChildProcess(run, location.program, location.isolationSettings));
}

// The record of a run leaves before its solver has unwound, so the next order waits its turn.
let turn: Promise<void> = Promise.resolve();
port.on("message", (message: ToWorker) => {
  turn = turn
    .then(() => perform(message.assignment, message.type === "close" ? message.interrupted : undefined))
    .catch(fail);
});
