import type { WorkerOptions } from "./worker.ts";

/** Takes runs from a Redis queue until `signal` aborts. BullMQ is loaded only here. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  return (await import("./worker.ts")).runWorker(options);
}
