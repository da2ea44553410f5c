import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Lets `work` clean up after Ctrl-C, and then gives undefined with the exit code set. `npm start` passes
 * the signal on a second time, so repeats are ignored for a while; after that one ends the process.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
  const controller = new AbortController();
  let firstAt = Infinity;
  const onSignal = (name: (typeof SIGNALS)[number]): void => {
    process.exitCode = 128 + constants.signals[name];
    if (Date.now() - firstAt > 1000) process.exit();
    firstAt = Math.min(firstAt, Date.now());
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    const result = await work(controller.signal);
    if (controller.signal.aborted) process.exitCode = 0;
    return result;
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}
