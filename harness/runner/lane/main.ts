// A lane: the worker thread in which the referee and the problem live, one run at a time.
import { type MessagePort, parentPort } from "node:worker_threads";
import { messageOf, PoiskError } from "../../contract/errors.ts";
import { constraintKinds } from "../../contract/problem.ts";
import { buildInstance } from "../../generator/build.ts";
import { deriveSeed } from "../../generator/seeds.ts";
import { closeRun } from "../../referee/close.ts";
import type { Ending } from "../../referee/ending.ts";
import { Ledger } from "../../referee/ledger.ts";
import { Referee } from "../../referee/referee.ts";
import { briefingFor, termsFor, unsupportedReason } from "../../referee/terms.ts";
import type { Assignment, FromLane, Remains, ToLane } from "../messages.ts";
import { ProblemLoader } from "../problems/loader.ts";
import { playInProcess } from "./in-process.ts";
import { playInThread } from "./in-thread.ts";
import type { Match } from "./match.ts";
import { TraceFile } from "./trace-file.ts";

const port = parentPort as MessagePort;
const tell: Match["tell"] = port.postMessage.bind(port);
const problems = new ProblemLoader();
let memory: SharedArrayBuffer | undefined;

function fail(error: unknown): void {
  const failure: FromLane = {
    type: "failure",
    code: error instanceof PoiskError ? error.code : "runner",
    message: messageOf(error),
  };
  tell(failure);
}

async function hold(assignment: Assignment, remains?: Remains): Promise<void> {
  const { id, rules, seed, manifest, options, seat, tracePath } = assignment;
  const problem = buildInstance(await problems.load(assignment.problem), id, rules, seed);
  const terms = termsFor(rules, manifest, id.n);
  const ledger = new Ledger(id.n, problem.constraints.length, remains?.ledger ?? memory);
  memory = ledger.memory;
  const trace = tracePath === undefined ? undefined : new TraceFile(tracePath, remains !== undefined);

  const conclude = (ending: Ending): void => {
    try {
      const outcome = closeRun(problem, terms.budget, ledger, ending, trace?.sink);
      trace?.close();
      tell({ type: "outcome", outcome, condition: problem.condition });
    } catch (error) {
      fail(error);
    }
  };
  if (remains) return conclude(remains.ending);

  const unsupported = unsupportedReason(manifest, id.n, constraintKinds(problem));
  if (unsupported !== undefined) {
    ledger.clear();
    return conclude({ status: "unsupported", message: unsupported, seconds: 0 });
  }
  const match: Match = {
    greeting: { seed: deriveSeed(seed, "solver", id.solver, id.problem, id.n, id.variant), options },
    briefing: briefingFor(problem, manifest, terms.budget),
    ledger,
    createReferee: (onEnd) => new Referee(problem, terms, ledger, onEnd, trace?.sink),
    conclude,
    tell,
  };
  await (seat.kind === "thread"
    ? playInThread(match, seat.module)
    : playInProcess(match, seat.program, seat.confinement));
}

// The record of a run leaves before its solver has unwound, so the next order waits its turn.
let turn: Promise<void> = Promise.resolve();
port.on("message", (message: ToLane) => {
  turn = turn
    .then(() => hold(message.assignment, message.type === "close" ? message.remains : undefined))
    .catch(fail);
});
