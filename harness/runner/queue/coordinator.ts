import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { runKey } from "../../contract/identity.ts";
import type { RunResult } from "../../contract/record.ts";
import { readVerified, type Snapshot } from "../../staging/snapshot.ts";
import { messageOf, PoiskError } from "../../util/errors.ts";
import { hashOf, sha256 } from "../../util/hash.ts";
import { toJson } from "../../util/json.ts";
import { ownPackage } from "../../util/paths.ts";
import { parseJson, validate } from "../../util/validate.ts";
import type { Runner, RunOrder } from "../runner.ts";
import { type Connection, connect, watchForOutage } from "./connection.ts";
import { downloadTrace, TRACE_ADVICE } from "./traces.ts";
import {
  type ContestKeys,
  type JobData,
  KEY_SECONDS,
  keysOf,
  QUEUE,
  type QueuedContest,
  reportSchema,
} from "./wire.ts";

interface Pending {
  order: RunOrder;
  jobId: string;
  /** At how many looks in a row its job was not in the queue. */
  misses: number;
  sends: number;
  failures: number;
  resolve(result: RunResult): void;
  reject(error: unknown): void;
}

const LOOK_MS = 1000;
const QUIET_MS = 30_000;
const MOST_FAILURES = 3;
/** More than the failures, since a job is also lost with a worker, or when Redis restarts. */
const MOST_SENDS = 10;

/**
 * Hands runs to workers through BullMQ. The contest folder is the only truth: whatever Redis loses is
 * sent again, and a result that comes twice is dropped.
 */
export class QueueRunner implements Runner {
  readonly slots: number = 1024;
  readonly #connection: Connection;
  readonly #queue: Queue<JobData>;
  readonly #id: string;
  readonly #keys: ContestKeys;
  readonly #description: QueuedContest;
  readonly #snapshots: Snapshot[];
  readonly #notify: (text: string) => void;
  readonly #version: string = ownPackage().version;
  readonly #pending = new Map<string, Pending>();
  #outageWatch: NodeJS.Timeout | undefined;
  #heardAt: number = -Infinity;
  #isClosed: boolean = false;

  static async open(
    url: string,
    description: QueuedContest,
    snapshots: Snapshot[],
    notify: (text: string) => void,
  ): Promise<QueueRunner> {
    return new QueueRunner(await connect(url), description, snapshots, notify);
  }

  private constructor(
    connection: Connection,
    description: QueuedContest,
    snapshots: Snapshot[],
    notify: (text: string) => void,
  ) {
    this.#connection = connection;
    this.#description = description;
    this.#snapshots = snapshots;
    this.#notify = notify;
    // The same after a resume, which so takes over the jobs and results left behind.
    this.#id = hashOf(description.contest);
    this.#keys = keysOf(this.#id);
    const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
    this.#queue = new Queue(QUEUE, {
      connection: connection.redis,
      defaultJobOptions,
      streams: { events: { maxLen: 100 } },
    });
    this.#queue.on("error", () => {});
  }

  run(order: RunOrder): Promise<RunResult> {
    return new Promise((resolve, reject) => {
      const key = runKey(order.id);
      this.#pending.set(key, {
        order,
        jobId: `run-${sha256(this.#id + key)}`,
        misses: Infinity,
        sends: 0,
        failures: 0,
        resolve,
        reject,
      });
      if (this.#outageWatch !== undefined) return;
      this.#outageWatch = watchForOutage(this.#connection, this.#notify, (text) =>
        this.#fail(new PoiskError("queue", text)),
      );
      this.#serve().catch((error: unknown) => this.#fail(error));
    });
  }

  #fail(error: unknown): void {
    for (const { reject } of this.#pending.values()) reject(error);
  }

  /** The run goes back to the queue, unless it has failed too often. */
  #noteFailure(key: string, reason: string): void {
    const entry = this.#pending.get(key);
    if (entry === undefined) return;
    const text = `The run ${key} failed ${reason}`;
    if (++entry.failures >= MOST_FAILURES)
      throw new PoiskError("queue", `${text}. It was tried ${entry.failures} times.`);
    this.#notify(`${text}. It goes back to the queue.`);
  }

  async #serve(): Promise<void> {
    const { redis, address } = this.#connection;
    let lookedAt = -Infinity;
    for (let failures = 0; !this.#isClosed; ) {
      try {
        if (performance.now() - lookedAt > LOOK_MS) {
          await this.#publish();
          await this.#countMisses();
          lookedAt = performance.now();
        }
        await this.#enqueue();
        const [, text] = (await redis.blpop(this.#keys.reports, 1)) ?? [];
        if (text !== undefined) await this.#receive(text);
        else this.#remarkOnQuiet();
        failures = 0;
      } catch (error) {
        if (error instanceof PoiskError) throw error;
        // A Redis that has just restarted refuses commands while it loads.
        if (++failures > 20)
          throw new PoiskError("queue", `Redis at ${address} keeps failing: ${messageOf(error)}`);
        await sleep(500, undefined, { ref: false });
      }
    }
  }

  /** Keeps the contest's keys alive, and puts them back if Redis has lost them. */
  async #publish(): Promise<void> {
    const { redis } = this.#connection;
    const { version, description, files } = this.#keys;
    const touched = await Promise.all(
      [version, description, files].map((key) => redis.expire(key, KEY_SECONDS)),
    );
    const byHash = new Map(
      this.#snapshots.flatMap((snapshot) =>
        snapshot.files.map((file) => [file.sha256, { snapshot, file }] as const),
      ),
    );
    if (touched.every(Boolean) && (await redis.hlen(files)) === byHash.size) return;
    for (const [hash, { snapshot, file }] of byHash) {
      await Promise.all([
        redis.hset(files, hash, readVerified(snapshot, file)),
        redis.expire(files, KEY_SECONDS),
      ]);
    }
    await redis.set(description, toJson(this.#description), "EX", KEY_SECONDS);
    await redis.set(version, this.#version, "EX", KEY_SECONDS);
  }

  /** A job also leaves the queue when it is done, so it counts as lost only while no report waits. */
  async #countMisses(): Promise<void> {
    const { redis } = this.#connection;
    const pending = [...this.#pending.values()];
    const present = await Promise.all(pending.map(({ jobId }) => redis.exists(this.#queue.toKey(jobId))));
    const waiting = await redis.llen(this.#keys.reports);
    for (const [i, entry] of pending.entries())
      entry.misses = present[i] ? 0 : entry.misses + Number(waiting === 0);
  }

  async #enqueue(): Promise<void> {
    const due = [...this.#pending.values()].filter(({ misses }) => misses > 0);
    if (due.length === 0) return;
    const hopeless = due.find(({ sends }) => sends === MOST_SENDS);
    if (hopeless) {
      const reason = `was sent ${MOST_SENDS} times and never came back. Read the workers' output, and check Redis's maxmemory.`;
      throw new PoiskError("queue", `The run ${runKey(hopeless.order.id)} ${reason}`);
    }
    await this.#queue.addBulk(
      due.map(({ order: { id, group }, jobId }) => ({
        name: "run",
        data: { contest: this.#id, id, group },
        opts: { jobId },
      })),
    );
    for (const entry of due) [entry.misses, entry.sends] = [0, entry.sends + 1];
  }

  async #receive(text: string): Promise<void> {
    const { redis } = this.#connection;
    const report = validate(
      reportSchema,
      parseJson(text, "A worker's report", "queue"),
      "A worker's report",
      "queue",
    );
    if (report.type === "refusal")
      return this.#notify(`The worker on ${report.machine} is refused: ${report.reason}`);
    this.#heardAt = performance.now();
    if (report.type === "failure")
      return this.#noteFailure(report.run, `on ${report.machine}: ${report.reason}`);
    const { result, trace, version } = report;
    const key = runKey(result.record);
    const entry = version === this.#version ? this.#pending.get(key) : undefined;
    const path = entry?.order.tracePath;
    const isWhole =
      path === undefined || (trace !== undefined && (await downloadTrace(redis, this.#keys, trace, path)));
    if (trace) await redis.del(this.#keys.trace(trace.id));
    if (entry === undefined) return;
    if (!isWhole) return this.#noteFailure(key, `as Redis lost a part of its trace. ${TRACE_ADVICE}`);
    this.#pending.delete(key);
    entry.resolve(result);
    // Lets the contest place its next order before the queue is topped up.
    await new Promise(setImmediate);
  }

  #remarkOnQuiet(): void {
    if (performance.now() - this.#heardAt < QUIET_MS) return;
    this.#heardAt = performance.now();
    this.#notify(
      `Waiting for workers on ${this.#connection.address}; start them with \`poisk worker --redis URL\`.`,
    );
  }

  /** Takes the seed and the files out of Redis. Workers drop the jobs that are left. */
  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearInterval(this.#outageWatch);
    const { redis } = this.#connection;
    const { version, description, files, reports } = this.#keys;
    const cleared = redis.del(version, description, files, reports).then(() => this.#queue.close());
    await Promise.race([cleared.catch(() => {}), sleep(2000, undefined, { ref: false })]);
    redis.disconnect();
  }
}
