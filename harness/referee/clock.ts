import { performance } from "node:perf_hooks";
import { CHECKPOINTS, HAS_BEGUN, METHOD_MS, ORACLE_MS, type RunState } from "./run-state.ts";

// Bound before any solver can replace it.
export const now = performance.now.bind(performance);

/** A call asks the meter if nobody has for this long. */
const LOOK_MS = 50;

export interface Charge {
  methodMs: number;
  oracleMs: number;
}

/** A stretch of a run, by the wall clock. */
export interface Span extends Charge {
  /** The referee's own work, which is never charged. */
  refereeMs: number;
  calls: number;
}

/** Says how much of each span a run is charged: a pause or a wait for a processor is not its doing. */
export interface Meter {
  start(): void;
  charge(span: Span): Charge;
}

const WALL_CLOCK: Meter = { start() {}, charge: (span) => span };

/**
 * A run's time. Calls read only the wall clock, which is cheap. Now and then the clock asks its meter what
 * the time since the last look is worth, and only that answer can end a run.
 */
export class RunClock {
  /** On the wall clock: the time of the next look. */
  dueAt: number = Infinity;
  readonly #runState: RunState;
  readonly #meter: Meter;
  readonly #budgetMs: number;
  #lookedAt: number = Number.NaN;
  #oracleMs: number = 0;
  #refereeMs: number = 0;
  /** `#refereeMs` when the last call ended. */
  #refereeMsBeforeCall: number = 0;
  #calls: number = 0;
  #settledCalls: number = 0;
  #settledCheckpoints: number = 0;

  constructor(runState: RunState, budgetSeconds: number, meter: Meter = WALL_CLOCK) {
    this.#runState = runState;
    this.#budgetMs = 1000 * budgetSeconds;
    this.#meter = meter;
  }

  get hasBegun(): boolean {
    return !Number.isNaN(this.#lookedAt);
  }

  /** As of the last look. */
  get seconds(): number {
    const { state } = this.#runState;
    return (state[METHOD_MS] + state[ORACLE_MS]) / 1000;
  }

  get calls(): number {
    return this.#settledCalls + this.#calls;
  }

  begin(): void {
    this.#meter.start();
    this.#runState.state[HAS_BEGUN] = 1;
    this.#lookedAt = now();
    this.dueAt = this.#lookedAt + Math.min(LOOK_MS, this.#budgetMs);
  }

  /** Ends a call that began at `start`. */
  countCall(start: number): void {
    const end = now();
    this.#oracleMs += this.#oracleMsOfCall(start, end);
    this.#refereeMsBeforeCall = this.#refereeMs;
    this.#calls++;
    if (end > this.dueAt) this.look();
  }

  /** The referee's own work, within a call. */
  uncharged<T>(work: () => T): T {
    const start = now();
    try {
      return work();
    } finally {
      this.#refereeMs += now() - start;
    }
  }

  /** The run's times inside the call that began at `start`. The next look corrects them. */
  inCall(start: number): Charge {
    const { state } = this.#runState;
    const methodMs = start - this.#lookedAt - this.#oracleMs - this.#refereeMsBeforeCall;
    return {
      methodMs: state[METHOD_MS] + Math.max(0, methodMs),
      oracleMs: state[ORACLE_MS] + this.#oracleMs + this.#oracleMsOfCall(start, now()),
    };
  }

  /** Charges the time since the last look. Not within a call. */
  look(): void {
    if (!this.hasBegun) return;
    const { state } = this.#runState;
    const [oracleMs, refereeMs, calls] = [this.#oracleMs, this.#refereeMs, this.#calls];
    const methodMs = Math.max(0, now() - this.#lookedAt - oracleMs - refereeMs);
    const charge = this.#meter.charge({ methodMs, oracleMs, refereeMs, calls });
    this.#runState.rescaleCheckpoints(
      this.#settledCheckpoints,
      methodMs > 0 ? charge.methodMs / methodMs : 0,
      oracleMs > 0 ? charge.oracleMs / oracleMs : 0,
    );
    state[METHOD_MS] += charge.methodMs;
    state[ORACLE_MS] += charge.oracleMs;
    this.#settledCheckpoints = state[CHECKPOINTS];
    this.#settledCalls += calls;
    this.#calls = this.#oracleMs = this.#refereeMs = this.#refereeMsBeforeCall = 0;
    this.#lookedAt = now();
    const leftMs = this.#budgetMs - state[METHOD_MS] - state[ORACLE_MS];
    this.dueAt = leftMs < 0 ? -Infinity : this.#lookedAt + Math.min(LOOK_MS, leftMs);
  }

  #oracleMsOfCall(start: number, end: number): number {
    // A call may begin with a look.
    const from = Math.max(start, this.#lookedAt);
    return end - from - (this.#refereeMs - this.#refereeMsBeforeCall);
  }
}
