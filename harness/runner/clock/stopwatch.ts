import { isRunnable, ownTimes, type ThreadTimes, threadsOf, timesOf } from "./threads.ts";

export interface Lap {
  cpuMs: number;
  /** In which none of the threads wanted a processor, while the harness was not paused. */
  sleptMs: number;
}

export interface LapOptions {
  /** Single threads to time besides the processes. */
  threads?: string[];
  /** In this much of the lap, the threads had to wait for the caller. Given the lap's processor time. */
  excusedMs?(cpuMs: number, caller: ThreadTimes): number;
}

/**
 * Times some processes by what they do themselves: run or sleep. Waits for a processor do not count, and
 * neither does a pause of the harness. Where threads cannot be seen, all time but a pause counts as sleep.
 */
export class Stopwatch {
  readonly #intervalMs: number;
  #caller: ReturnType<typeof ownTimes> = ownTimes();
  #times = new Map<string, ThreadTimes>();
  #pids: number[] | undefined;
  /** Time not yet explained. It may still turn out to be a wait for a processor. */
  #unexplainedMs: number = 0;

  /** The caller must not sleep longer than `intervalMs` between laps: a longer sleep is taken for a pause. */
  constructor(intervalMs: number) {
    this.#intervalMs = intervalMs;
  }

  /** What happened since the last lap. A thread that is new brings all its time so far. */
  lap(pids: number[], { threads = [], excusedMs }: LapOptions = {}): Lap {
    const own = ownTimes();
    const caller = { cpuMs: own.cpuMs - this.#caller.cpuMs, waitMs: own.waitMs - this.#caller.waitMs };
    const awakeMs = Math.min(own.at - this.#caller.at, caller.cpuMs + caller.waitMs + this.#intervalMs);
    const all = [...threads, ...pids.flatMap(threadsOf)];
    // Before the times: once no thread is runnable, they include every wait.
    const isAwake = all.some(isRunnable);
    const { cpuMs, waitMs } = this.#growth(all);
    const known = this.#pids ?? pids;
    this.#caller = own;
    this.#pids = pids;

    const offProcessorMs = awakeMs - cpuMs - (excusedMs?.(cpuMs, caller) ?? 0);
    // Processes that come and go between laps would otherwise work for free.
    if (pids.some((pid) => !known.includes(pid)))
      return { cpuMs, sleptMs: Math.max(0, Math.min(this.#intervalMs, offProcessorMs)) };
    this.#unexplainedMs += offProcessorMs - waitMs;
    if (isAwake) return { cpuMs, sleptMs: 0 };
    const sleptMs = Math.max(0, this.#unexplainedMs);
    this.#unexplainedMs = 0;
    return { cpuMs, sleptMs };
  }

  #growth(threads: string[]): ThreadTimes {
    const growth = { cpuMs: 0, waitMs: 0 };
    const before = this.#times;
    this.#times = new Map();
    for (const thread of threads) {
      const times = timesOf(thread);
      if (times === undefined) continue;
      growth.cpuMs += Math.max(0, times.cpuMs - (before.get(thread)?.cpuMs ?? 0));
      growth.waitMs += Math.max(0, times.waitMs - (before.get(thread)?.waitMs ?? 0));
      this.#times.set(thread, times);
    }
    return growth;
  }
}
