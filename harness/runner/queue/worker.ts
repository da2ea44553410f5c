import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { availableParallelism, hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "bullmq";
import { z } from "zod";
import { callbackSchema } from "../../contract/fields.ts";
import { runKey } from "../../contract/identity.ts";
import { LIMITS } from "../../contract/limits.ts";
import { messageOf, PoiskError } from "../../util/errors.ts";
import { toJson } from "../../util/json.ts";
import { ownPackage } from "../../util/paths.ts";
import { validate } from "../../util/validate.ts";
import { connect, watchForOutage } from "./connection.ts";
import { uploadTrace } from "./traces.ts";
import { type ContestKeys, jobSchema, KEY_SECONDS, keysOf, QUEUE, type Report } from "./wire.ts";
import { ContestGone, openWorkerContest, type WorkerContest } from "./worker-contest.ts";

const optionsSchema = z.strictObject({
  redis: z.string(),
  jobs: z.int().min(1).max(LIMITS.jobs).default(availableParallelism()),
  /** Stands as `machine` in the records of its runs. */
  name: z.string().min(1).max(100).default(hostname()),
  python: z.string().min(1).default("python3"),
  signal: z.instanceof(AbortSignal).optional(),
  onNotice: callbackSchema<(text: string) => void>().optional(),
});
export type WorkerOptions = z.input<typeof optionsSchema>;

// A killed worker's runs go to another once their locks have lapsed.
const RECOVERY = {
  lockDuration: 6000,
  stalledInterval: 2000,
  maxStalledCount: 3,
  runRetryDelay: 1000,
  drainDelay: 1,
};
const READY_MS = 20_000;
const IDLE_MS = 30_000;

/** Takes runs from the queue until `signal` aborts. Throws if this machine cannot take a contest as it is. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const {
    redis: url,
    jobs,
    name,
    python,
    signal,
    onNotice,
  } = validate(optionsSchema, options, "Options", "usage");
  const { redis, address } = await connect(url);
  const { version } = ownPackage();
  const contests = new Map<string, { contest: Promise<WorkerContest>; active: number; usedAt: number }>();
  const stop = new AbortController();
  const stopped = once(stop.signal, "abort");
  signal?.addEventListener("abort", () => stop.abort());
  if (signal?.aborted) stop.abort();

  const report = async (keys: ContestKeys, content: Report): Promise<void> => {
    await Promise.all([redis.rpush(keys.reports, toJson(content)), redis.expire(keys.reports, KEY_SECONDS)]);
  };
  const dismiss = async (id: string): Promise<void> => {
    const open = contests.get(id);
    contests.delete(id);
    await open?.contest.then(
      (contest) => contest.close(),
      () => {},
    );
  };

  const take = async (data: unknown, contestId: string, keys: ContestKeys): Promise<void> => {
    const wanted = await redis.get(keys.version);
    if (wanted === null || stop.signal.aborted) return;
    if (wanted !== version)
      throw new PoiskError(
        "usage",
        `it runs Poisk ${version}, and the contest version ${wanted}. Install the same version.`,
      );
    const { id, group } = validate(jobSchema, data, "A job", "queue");
    const open = contests.get(contestId) ?? {
      contest: openWorkerContest(redis, keys, jobs, python),
      active: 0,
      usedAt: 0,
    };
    contests.set(contestId, open);
    open.active++;
    try {
      const { runner, traces } = await open.contest.catch((error: unknown) => {
        contests.delete(contestId);
        throw error;
      });
      const tracePath = traces && join(traces, randomUUID());
      const result = await runner.run({ id, group, tracePath });
      // A run that this worker's own shutdown cut short is no result.
      if (stop.signal.aborted) return;
      const trace = tracePath
        ? await uploadTrace(redis, keys, tracePath).finally(() => rmSync(tracePath))
        : undefined;
      await report(keys, {
        type: "result",
        version,
        result: { ...result, record: { ...result.record, machine: name } },
        trace,
      });
      onNotice?.(`${runKey(id)}: ${result.record.status}`);
    } finally {
      open.active--;
      open.usedAt = performance.now();
    }
  };

  // However a job ends, it leaves the queue; the coordinator sends again what brought no result.
  const handle = async ({ data }: { data: { contest?: unknown } }): Promise<void> => {
    const contestId = String(data.contest);
    const keys = keysOf(contestId);
    try {
      await take(data, contestId, keys);
    } catch (error) {
      if (error instanceof ContestGone || stop.signal.aborted) return;
      if (!(error instanceof PoiskError)) {
        const job = jobSchema.safeParse(data).data;
        if (job)
          await report(keys, {
            type: "failure",
            run: runKey(job.id),
            machine: name,
            reason: messageOf(error),
          });
        throw error;
      }
      await report(keys, { type: "refusal", machine: name, reason: error.message });
      stop.abort(new PoiskError(error.code, `This worker is refused: ${error.message}`));
    }
  };

  const worker = new Worker(QUEUE, handle, { connection: redis, concurrency: jobs, ...RECOVERY });
  worker.on("error", () => {}).on("failed", (_, error) => onNotice?.(`A run failed here: ${error.message}`));
  const idleWatch = setInterval(() => {
    for (const [id, { active, usedAt }] of contests)
      if (active === 0 && performance.now() - usedAt > IDLE_MS) void dismiss(id);
  }, IDLE_MS);
  // BullMQ opens a connection of its own. If Redis goes away before that is ready, it never takes a job.
  const silent = sleep(READY_MS, false, { ref: false });
  const ready = worker.waitUntilReady().then(
    () => true,
    () => false,
  );
  if (await Promise.race([ready, silent, stopped]))
    onNotice?.(`Taking runs from ${address} as ${name}, ${jobs} at a time.`);
  else
    stop.abort(
      new PoiskError("queue", `Redis at ${address} went away while this worker started. Start it again.`),
    );
  const notify = (text: string): void => onNotice?.(text);
  const outageWatch = watchForOutage({ redis, address }, notify, (text) =>
    notify(`${text} This worker waits on.`),
  );
  await stopped;

  clearInterval(outageWatch);
  clearInterval(idleWatch);
  await Promise.race([worker.close(true), sleep(2000, undefined, { ref: false })]);
  redis.disconnect();
  await Promise.all([...contests.keys()].map(dismiss));
  if (stop.signal.reason instanceof PoiskError) throw stop.signal.reason;
}
