import { availableParallelism } from "node:os";
import { uncheckable } from "../../competition/entry.ts";
import type { Competition } from "../../competition/state.ts";
import type { Uploads } from "../../competition/uploads.ts";
import { messageOf } from "../../util/errors.ts";
import { JobProcess } from "./job-process.ts";
import { Delays, Turns } from "./turns.ts";

/** A team has one at most, so with two a slow entry never holds up all others. */
const PROCESSES = Math.min(4, Math.max(2, availableParallelism() >> 1));
const MOST_CRASHES = 3;

/** Checks the uploads that have no verdict. The files are the queue, so a restart loses nothing. */
export class CheckQueue {
  readonly #uploads: Uploads;
  readonly #notify: (text: string) => void;
  readonly #onChange: () => void;
  readonly #processes: JobProcess[];
  readonly #busy = new Map<JobProcess, { team: string; upload: number }>();
  readonly #turns = new Turns();
  readonly #delays = new Delays<number>();
  readonly #crashes = new Map<number, number>();

  constructor(
    competition: Competition,
    uploads: Uploads,
    notify: (text: string) => void,
    onChange: () => void,
  ) {
    this.#uploads = uploads;
    this.#notify = notify;
    this.#onChange = onChange;
    this.#processes = Array.from({ length: PROCESSES }, () => new JobProcess(competition, notify));
  }

  isChecking(upload: number): boolean {
    return [...this.#busy.values()].some((task) => task.upload === upload);
  }

  /** Starts what can be started. */
  advance(): void {
    const idle = this.#processes.filter((process) => !this.#busy.has(process));
    if (idle.length === 0) return;
    const waiting = this.#uploads
      .all()
      .filter(({ verdict, number }) => verdict === undefined && !this.#delays.has(number))
      .map(({ team, number }) => ({ team, upload: number }));
    for (const process of idle) {
      const served = [...this.#busy.values()].map(({ team }) => team);
      const [task] = this.#turns.inOrder(waiting.filter(({ team }) => !served.includes(team)));
      if (task === undefined) return;
      this.#busy.set(process, task);
      void this.#check(process, task.upload)
        .catch((error: unknown) => this.#notify(messageOf(error)))
        .then(() => {
          this.#turns.served(task.team);
          this.#busy.delete(process);
          this.#onChange();
        });
    }
  }

  async #check(process: JobProcess, upload: number): Promise<void> {
    const outcome = await process.run("check", upload);
    if (outcome.type === "done" || outcome.type === "paused") return;
    this.#delays.add(upload);
    this.#notify(`The check of upload ${upload} failed: ${outcome.reason}`);
    if (outcome.type === "failed") return;
    const crashes = (this.#crashes.get(upload) ?? 0) + 1;
    this.#crashes.set(upload, crashes);
    if (crashes >= MOST_CRASHES)
      await this.#uploads.settle(upload, uncheckable(`${outcome.reason}, ${crashes} times`));
  }

  async close(): Promise<void> {
    await Promise.all(this.#processes.map((process) => process.close()));
  }
}
