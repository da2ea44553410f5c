// What Linux says about threads. A thread is named by its folder in /proc. Elsewhere there are none.
import { closeSync, existsSync, openSync, readdirSync, readlinkSync, readSync } from "node:fs";
import { now } from "../../referee/clock.ts";

export const SEES_THREADS = existsSync("/proc/thread-self/schedstat");
const text = Buffer.allocUnsafeSlow(4096);

/** The start of a file, or nothing if its thread has ended. */
function read(thread: string, name: string): string {
  let file: number | undefined;
  try {
    file = openSync(`${thread}/${name}`, "r");
    return text.toString("latin1", 0, readSync(file, text, 0, text.length, 0));
  } catch {
    return "";
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function ownThread(): string | undefined {
  return SEES_THREADS ? `/proc/${readlinkSync("/proc/thread-self")}` : undefined;
}

export function threadsOf(pid: number): string[] {
  try {
    return SEES_THREADS ? readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}`) : [];
  } catch {
    return [];
  }
}

/** The processes that a thread started, with those that they started, but for the trees of `ignored`. */
export function descendantsOf(thread: string, ignored: (pid: number) => boolean): number[] {
  const children = read(thread, "children").split(" ").filter(Boolean).map(Number);
  return children
    .filter((pid) => !ignored(pid))
    .flatMap((pid) => [pid, ...threadsOf(pid).flatMap((inner) => descendantsOf(inner, ignored))]);
}

/** The fields of its stat file from the third on. The second is a name, which may hold spaces. */
function statOf(thread: string): string[] {
  const stat = read(thread, "stat");
  return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
}

/** Whether it has a processor or waits for one. A stopped thread does not. */
export function isRunnable(thread: string): boolean {
  return statOf(thread)[0] === "R";
}

/** The number of the processor that it last ran on, or NaN. */
export function processorOf(thread: string): number {
  return Number(statOf(thread)[36]);
}

export interface ThreadTimes {
  /** On a processor. */
  cpuMs: number;
  /** Ready to run, but waiting for a processor. A wait shows only when it is over. */
  waitMs: number;
}

export function timesOf(thread: string): ThreadTimes | undefined {
  const [cpu, wait] = read(thread, "schedstat").split(" ");
  return wait === undefined ? undefined : { cpuMs: Number(cpu) / 1e6, waitMs: Number(wait) / 1e6 };
}

// Bound before any solver can replace it.
const cpuUsage = process.cpuUsage.bind(process);

/** A reading that took longer was interrupted, and may lack the wait. */
const READING_MS = 0.5;

/** The times of the thread that asks, and the moment on the wall clock at which they were exact. */
export function ownTimes(): ThreadTimes & { at: number } {
  for (let tries = 1; ; tries++) {
    const at = now();
    // This makes the kernel add the time since its last tick.
    cpuUsage();
    const times = timesOf("/proc/thread-self") ?? { cpuMs: 0, waitMs: 0 };
    if (now() - at < READING_MS || tries === 3) return { ...times, at };
  }
}
