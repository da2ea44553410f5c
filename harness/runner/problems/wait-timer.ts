import { Stopwatch } from "../clock/stopwatch.ts";

/** Times a long wait for a problem. A busy machine or a paused harness does not count against the problem. */
export class WaitTimer {
  readonly #stopwatch: Stopwatch;
  #milliseconds: number | undefined;

  /** `seconds` must be called at least every `intervalMs`. */
  constructor(intervalMs: number) {
    this.#stopwatch = new Stopwatch(intervalMs);
  }

  /** How long these processes and threads have run or slept since the first call. */
  seconds(pids: number[], threads: string[] = []): number {
    const { cpuMs, sleptMs } = this.#stopwatch.lap(pids, { threads });
    // The first lap holds all their time before the wait.
    this.#milliseconds = this.#milliseconds === undefined ? 0 : this.#milliseconds + cpuMs + sleptMs;
    return this.#milliseconds / 1000;
  }
}
