import { existsSync, readdirSync, readFileSync } from "node:fs";

export const MARK_VARIABLE = "POISK_PROCESS";
const HAS_PROC = existsSync("/proc/self/stat");

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return "";
  }
}

export function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has gone by itself.
  }
}

export function allProcesses(): number[] {
  return HAS_PROC ? readdirSync("/proc").map(Number).filter(Number.isInteger) : [];
}

/**
 * The processes that descend from some that the harness started: found by parent, by session, and by
 * the mark in their environment. Without /proc, only their process groups can be reached.
 */
export class ProcessTree {
  readonly #leaders: number[];
  readonly #mark: string;
  readonly #members: Set<number>;
  readonly #strangers: Set<number>;

  /** `bystanders` were there before the leaders, and need no look. */
  constructor(leaders: number[], mark: string, bystanders: number[] = []) {
    this.#leaders = leaders;
    this.#mark = `${MARK_VARIABLE}=${mark}`;
    this.#members = new Set(leaders);
    this.#strangers = new Set(bystanders);
  }

  /** The living members, oldest first. */
  members(): number[] {
    const present = new Set(allProcesses());
    for (const known of [this.#members, this.#strangers]) {
      for (const pid of known) if (!present.has(pid)) known.delete(pid);
    }
    const living: number[] = [];
    for (const pid of present) {
      if (this.#strangers.has(pid)) continue;
      const stat = readProc(pid, "stat");
      const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      const [parent, session, threads] = [1, 3, 17].map((field) => Number(fields[field]));
      const belongs =
        this.#members.has(pid) ||
        this.#members.has(parent) ||
        this.#leaders.includes(session) ||
        readProc(pid, "environ").includes(this.#mark);
      (belongs ? this.#members : this.#strangers).add(pid);
      // A process whose first thread has ended shows as a zombie while its others run.
      if (belongs && stat !== "" && (fields[0] !== "Z" || threads > 1)) living.push(pid);
    }
    return living;
  }

  /** Kills every member and gives those that have not gone yet. */
  kill(): number[] {
    const members = this.members();
    for (const leader of this.#leaders) kill(process.platform === "win32" ? leader : -leader);
    for (const pid of members) kill(pid);
    return members;
  }
}

/** The private memory of some processes now, or the peak of one of them if that is more. */
export function memoryMiB(pids: number[]): number {
  let total = 0;
  let peak = 0;
  for (const pid of pids) {
    const status = readProc(pid, "status");
    const kiB = (field: string): number => Number.parseInt(status.split(`\n${field}:`)[1] ?? "0", 10);
    total += kiB("RssAnon") + kiB("RssShmem") + kiB("VmSwap");
    peak = Math.max(peak, kiB("VmHWM") - kiB("RssFile"));
  }
  return Math.max(total, peak) / 1024;
}

/** The processor time of some processes, and of the children that they have waited for. */
export function cpuSeconds(pids: number[]): number {
  let ticks = 0;
  for (const pid of pids) {
    const stat = readProc(pid, "stat");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    for (const field of fields.slice(11, 15)) ticks += Number(field);
  }
  return ticks / 100;
}
