import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import {
  crashed,
  type EndReason,
  loadSeconds,
  outOfMemory,
  outOfTime,
  slowToLoad,
} from "../../referee/ending.ts";
import { chargedSeconds } from "../../referee/run-state.ts";
import { failureReport } from "../../solver/javascript/load.ts";
import { messageOf, PoiskError, systemCodeOf } from "../../util/errors.ts";
import type { FromWorker, InterruptedRun, ToWorker } from "../messages.ts";

export type WorkerAnswer =
  Extract<FromWorker, { type: "outcome" }> | { type: "lost"; interrupted: InterruptedRun };

export interface RefereeWorkerOptions {
  script: string;
  /** Limits the thread's heap, for a solver that runs in it. */
  memoryMiB?: number;
  /** Whether it serves many runs, or one of a stranger's solver in the thread itself. */
  isShared: boolean;
  onProcess(pid: number, isAlive: boolean): void;
}

const WATCH_MS = 50;
/** Room for the referee and the problem, however little the solver is given. */
const LEAST_HEAP_MIB = 64;

/** The main thread's handle on one referee worker. */
export class RefereeWorker {
  readonly #worker: Worker;
  #listener: ((event: FromWorker | { type: "gone"; reason: EndReason }) => void) | undefined;
  #isGone: boolean = false;

  constructor({ script, memoryMiB, isShared, onProcess }: RefereeWorkerOptions) {
    const resourceLimits =
      memoryMiB === undefined ? {} : { maxOldGenerationSizeMb: Math.max(LEAST_HEAP_MIB, memoryMiB) };
    // A shared worker hands descriptors to sockets, and Node's tracking would close them a second time.
    this.#worker = new Worker(script, {
      execArgv: [],
      resourceLimits,
      stdout: true,
      trackUnmanagedFds: !isShared,
    });
    // A problem file's prints are no results.
    this.#worker.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    const gone = (reason: EndReason): void => {
      this.#isGone = true;
      this.#listener?.({ type: "gone", reason });
    };
    this.#worker
      .on("message", (message: FromWorker) =>
        message?.type === "process" ? onProcess(message.pid, message.isAlive) : this.#listener?.(message),
      )
      .on("error", (error) =>
        gone(
          systemCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY"
            ? outOfMemory(memoryMiB ?? 0)
            : crashed(failureReport(error)),
        ),
      )
      .on("exit", (code) =>
        gone({ status: "crashed", message: `exited with code ${code} before the run was over` }),
      );
  }

  get isGone(): boolean {
    return this.#isGone;
  }

  /** Gives the outcome, or what is left if the solver took the thread down or had to be stopped. */
  ask(order: ToWorker): Promise<WorkerAnswer> {
    const { seconds } = order.assignment.rules.budget;
    let watch: NodeJS.Timeout | undefined;
    let runState: SharedArrayBuffer | undefined;
    const done = (): void => {
      clearInterval(watch);
      this.#listener = undefined;
    };
    return new Promise<WorkerAnswer>((resolve, reject) => {
      const lose = async (reason: EndReason): Promise<void> => {
        done();
        if (runState === undefined) {
          return reject(
            new PoiskError("runner", `The referee's thread stopped: ${messageOf(reason.message)}`),
          );
        }
        const interrupted = { runState, ending: { ...reason, seconds: chargedSeconds(runState) } };
        await this.stop();
        resolve({ type: "lost", interrupted });
      };
      const keepTime = (memory: SharedArrayBuffer): void => {
        const loadDeadline = performance.now() + 1000 * loadSeconds(seconds);
        let wasLate = false;
        watch = setInterval(() => {
          const charged = chargedSeconds(memory);
          // A second look, in case the record of a run that ended in time is on its way.
          if (wasLate) void lose(outOfTime(seconds));
          else if (charged === 0 && performance.now() > loadDeadline) void lose(slowToLoad(seconds));
          wasLate = charged > seconds;
        }, WATCH_MS);
      };
      this.#listener = (event) => {
        if (event?.type === "gone") void lose(event.reason);
        else if (event?.type === "loading" && runState === undefined) {
          runState = event.runState;
          keepTime(runState);
        } else if (event?.type === "outcome") {
          done();
          resolve(event);
        } else if (event?.type === "failure") {
          done();
          reject(new PoiskError(event.code, event.message));
        }
      };
      this.#worker.postMessage(order);
    });
  }

  /** A thread inside a long native call cannot be stopped, so it is not waited for long. */
  async stop(): Promise<void> {
    this.#isGone = true;
    await Promise.race([this.#worker.terminate(), sleep(2000, undefined, { ref: false })]);
    this.#worker.unref();
  }
}
