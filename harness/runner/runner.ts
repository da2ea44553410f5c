import type { RunId } from "../contract/identity.ts";
import type { RunResult } from "../contract/record.ts";

export interface RunOrder {
  id: RunId;
  group: string;
  /** Where to write every call, for a full trace. */
  tracePath?: string;
}

/** Where runs happen: on this machine's cores, or on a queue's workers. */
export interface Runner {
  /** How many orders it takes at once. */
  readonly slots: number;
  run(order: RunOrder): Promise<RunResult>;
  close(): Promise<void>;
}

/** Keeps every slot busy until the orders are done. Stops at the first failure, or when `signal` aborts. */
export async function runAll(
  runner: Runner,
  orders: Iterable<RunOrder>,
  onResult: (result: RunResult, order: RunOrder) => void | Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  signal?.throwIfAborted();
  const queue = orders[Symbol.iterator]();
  let isStopped = false;
  const slot = async (): Promise<void> => {
    for (let next = queue.next(); !next.done && !isStopped; next = queue.next()) {
      const result = await runner.run(next.value);
      if (!isStopped) await onResult(result, next.value);
    }
  };
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    onAbort = () => reject(signal?.reason);
    signal?.addEventListener("abort", onAbort);
  });
  try {
    await Promise.race([Promise.all(Array.from({ length: runner.slots }, slot)), aborted]);
  } finally {
    isStopped = true;
    signal?.removeEventListener("abort", onAbort);
  }
}
