import type { Rules } from "../../contract/config.ts";
import { PoiskError } from "../../contract/errors.ts";
import { runKey } from "../../contract/identity.ts";
import { LIMITS } from "../../contract/limits.ts";
import type { RunResult } from "../../contract/record.ts";
import { shorten } from "../../contract/text.ts";
import { bundleOwn } from "../../staging/bundle.ts";
import type { Assignment, ToLane } from "../messages.ts";
import type { Runner, RunOrder } from "../runner.ts";
import { Lane, type LaneAnswer } from "./lane.ts";
import type { Venue } from "./venue.ts";

const LANE = "runner/lane/main";

/** Starts compiling the lanes' script, so that it is ready by the first run. Its errors show there. */
export function prepareLanes(): void {
  bundleOwn(LANE, "esm").catch(() => {});
}

/** Runs orders on this machine, each slot in a referee thread of its own. */
export class LocalRunner implements Runner {
  readonly slots: number;
  readonly #venue: Venue;
  readonly #rules: Rules;
  readonly #seed: string;
  /** Each with the solvers that it has run. */
  readonly #lanes = new Map<Lane, Set<string>>();
  readonly #idle: Lane[] = [];
  #script: Promise<string> | undefined;
  #isClosed: boolean = false;

  constructor(venue: Venue, rules: Rules, seed: string, slots: number) {
    this.slots = slots;
    this.#venue = venue;
    this.#rules = rules;
    this.#seed = seed;
  }

  async run({ id, group, tracePath }: RunOrder): Promise<RunResult> {
    const solver = this.#venue.solvers.get(id.solver);
    const problem = this.#venue.problems.get(id.problem);
    if (!solver || !problem)
      throw new PoiskError("runner", `The run ${runKey(id)} is not part of this contest.`);
    const { manifest, options, seat, isBundled } = solver;
    const assignment: Assignment = {
      id,
      rules: this.#rules,
      seed: this.#seed,
      manifest,
      options,
      seat,
      problem,
      tracePath,
    };

    // A stranger's solver may leave anything behind in its thread, so that thread serves one run.
    let answer = await this.#ask({ type: "run", assignment }, seat.kind === "process" || isBundled);
    if (answer.type === "lost")
      answer = await this.#ask({ type: "close", assignment, remains: answer.remains }, true);
    if (answer.type === "lost")
      throw new PoiskError("runner", `The record of ${runKey(id)} could not be closed.`);

    const { record, points, log } = answer.outcome;
    const brief = (text?: string): string | undefined =>
      text && shorten(solver.tidy(text), LIMITS.messageLength);
    return {
      record: {
        ...id,
        group,
        condition: answer.condition,
        ...record,
        message: brief(record.message),
        fault: brief(record.fault),
      },
      points: { run: runKey(id), ...points },
      log: log && solver.tidy(log),
    };
  }

  async #ask(order: ToLane, sharesThread: boolean): Promise<LaneAnswer> {
    const { solver } = order.assignment.id;
    const lane = (sharesThread ? this.#takeIdle(solver) : undefined) ?? (await this.#openLane(sharesThread));
    this.#lanes.get(lane)?.add(solver);
    try {
      return await lane.ask(order);
    } finally {
      if (sharesThread && !lane.isGone) this.#idle.push(lane);
      else {
        await lane.stop();
        this.#lanes.delete(lane);
      }
    }
  }

  /** For choice, one that has compiled the solver already. */
  #takeIdle(solver: string): Lane | undefined {
    return this.#idle.splice(
      this.#idle.findIndex((lane) => this.#lanes.get(lane)?.has(solver)),
      1,
    )[0];
  }

  async #openLane(isShared: boolean): Promise<Lane> {
    this.#script ??= this.#venue.workspace.stageScript(LANE, "esm");
    const script = await this.#script;
    if (this.#isClosed) throw new PoiskError("runner", "The runner is closed.");
    const memoryMiB = this.#venue.isolation === "none" ? this.#rules.budget.memoryMiB : undefined;
    const lane = new Lane({
      script,
      memoryMiB,
      isShared,
      onProcess: (pid, isAlive) => this.#venue.noteProcess(pid, isAlive),
    });
    this.#lanes.set(lane, new Set());
    return lane;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#idle.length = 0;
    await Promise.all([...this.#lanes.keys()].map((lane) => lane.stop()));
  }
}
