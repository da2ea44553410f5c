import { problemCallSeconds } from "../../contract/problem-limits.ts";
import {
  type Ending,
  type EndReason,
  loadSeconds,
  outOfTime,
  problemFault,
  slowToLoad,
} from "../../referee/ending.ts";
import {
  HAS_BEGUN,
  IN_PROBLEM,
  METHOD_MS,
  NC,
  NF,
  NG,
  OFF_THREAD_MS,
  ORACLE_MS,
  THREAD_ZERO_MS,
} from "../../referee/run-state.ts";
import { WATCH_MS } from "../clock/meters.ts";
import { Stopwatch } from "../clock/stopwatch.ts";
import { descendantsOf, timesOf } from "../clock/threads.ts";
import type { Assignment } from "../messages.ts";

/** What the main thread knows of a referee's thread. */
export interface WatchedThread {
  /** Its folder in /proc. */
  path?: string;
  hasStarted: boolean;
  /** The solvers' processes that it started. They are timed by the thread itself. */
  solvers: Set<number>;
}

/**
 * Watches one run from the main thread, for what the referee's thread cannot see itself: that it sleeps, and
 * that a problem or a solver in it never comes back.
 */
export class Watchdog {
  /** The run's state. Until there is one, the thread is creating the instance. */
  state: Float64Array | undefined;
  readonly #thread: WatchedThread;
  readonly #assignment: Assignment;
  readonly #timer: NodeJS.Timeout;
  #stopwatch: Stopwatch | undefined;
  #threadCpuMs: number = 0;
  /** What the thread was doing at the last look, and for how long. */
  #step: string = "";
  #stepMs: number = 0;

  constructor(thread: WatchedThread, assignment: Assignment, onStuck: (ending: Ending) => void) {
    this.#thread = thread;
    this.#assignment = assignment;
    let wasStuck = false;
    this.#timer = setInterval(() => {
      const reason = thread.hasStarted ? this.#look() : undefined;
      // A second look, in case a message that says otherwise is on its way.
      if (reason && wasStuck) onStuck({ seconds: this.seconds, ...reason });
      wasStuck = reason !== undefined;
    }, WATCH_MS);
  }

  /** Whether the problem's code may be running. */
  get isInProblem(): boolean {
    return this.state === undefined || this.state[IN_PROBLEM] === 1;
  }

  /** The time that the run has been charged. */
  get seconds(): number {
    const { state } = this;
    if (!state?.[HAS_BEGUN]) return 0;
    const settledMs = state[METHOD_MS] + state[ORACLE_MS];
    if (this.#assignment.location.kind === "process" || this.isInProblem) return settledMs / 1000;
    return Math.max(settledMs, this.#threadCpuMs + state[OFF_THREAD_MS] - state[THREAD_ZERO_MS]) / 1000;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #look(): EndReason | Ending | undefined {
    const { state, isInProblem } = this;
    const { location, problem, rules } = this.#assignment;
    const { seconds } = rules.budget;
    const holdsSolver = location.kind === "thread";
    const step = `${isInProblem} ${state && state[NF] + state[NG] + state[NC]}`;
    const lapMs = this.#lap(isInProblem || holdsSolver);
    this.#stepMs = step === this.#step ? this.#stepMs + lapMs : 0;
    this.#step = step;

    if (isInProblem) {
      const limit = problemCallSeconds(seconds);
      // A problem in a process of its own is given up by the thread itself.
      const isStuck = problem.kind === "trusted" && this.#stepMs > 1000 * limit;
      return isStuck ? problemFault(`gave no answer within ${Math.round(limit)} s`) : undefined;
    }
    if (!holdsSolver) return undefined;
    const charged = this.seconds;
    if (state?.[HAS_BEGUN])
      return charged > seconds ? { ...outOfTime(seconds), seconds: charged } : undefined;
    return this.#stepMs > 1000 * loadSeconds(seconds) ? slowToLoad(seconds) : undefined;
  }

  /** The time that the thread and its children took since the last look. Waiting for a solver is no sleep. */
  #lap(sleepCounts: boolean): number {
    const { path, solvers } = this.#thread;
    const isFirst = this.#stopwatch === undefined;
    this.#stopwatch ??= new Stopwatch(WATCH_MS);
    const children = path === undefined ? [] : descendantsOf(path, (pid) => solvers.has(pid));
    const before = this.#threadCpuMs;
    this.#threadCpuMs = (path && timesOf(path)?.cpuMs) || before;
    const { cpuMs, sleptMs } = this.#stopwatch.lap(children, { threads: path === undefined ? [] : [path] });
    if (isFirst) return 0;
    const lapMs = cpuMs + (sleepCounts ? sleptMs : 0);
    if (this.state) this.state[OFF_THREAD_MS] += lapMs - (this.#threadCpuMs - before);
    return lapMs;
  }
}
