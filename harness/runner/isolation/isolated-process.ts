import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LIMITS } from "../../contract/limits.ts";
import type { Program } from "../../languages/language.ts";
import { type EndReason, outOfMemory } from "../../referee/ending.ts";
import { SOLVER_PATH } from "../../util/which.ts";
import { openPipes } from "./pipes.ts";
import { allProcesses, cpuSeconds, kill, MARK_VARIABLE, memoryMiB, ProcessTree } from "./process-tree.ts";
import { sandboxed } from "./sandbox.ts";
import type { IsolationSettings } from "./settings.ts";

const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";
// They choose a BLAS kernel that works on this processor, or let Windows start a process at all.
const INHERITED = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "SystemRoot"];
/** bubblewrap itself, outside the sandbox and as its init. */
const SANDBOX_PROCESSES = 2;

function cleanEnvironment(temp: string, mark: string): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
    PATH: SOLVER_PATH,
    HOME: temp,
    TMPDIR: temp,
    LANG: "C.UTF-8",
    // One thread, since sums split between threads do not repeat exactly.
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    [MARK_VARIABLE]: mark,
  };
}

function nodeCommand(
  { argv, directory, reads, nodeFlags = [] }: Program,
  temp: string,
  isSandboxed: boolean,
): string[] {
  // On Node 20 a grant inside another one spoils it, and in the sandbox the rest may all lie in /tmp.
  const readable = [
    temp,
    ...[directory, ...reads].filter((path) => !isSandboxed || !path.startsWith(`${temp}/`)),
  ];
  const grants = [...readable.map((path) => `--allow-fs-read=${path}`), `--allow-fs-write=${temp}`];
  return [process.execPath, PERMISSION, "--no-warnings", ...grants, ...nodeFlags, ...argv];
}

/** What all the processes of a program have used so far. */
export interface Usage {
  /** Of all threads and processes, also those that have ended. */
  cpuSeconds: number;
  /** The peak. */
  memoryMiB: number;
}

/** A program running in isolation, with the pipes of the protocol. */
export class IsolatedProcess {
  readonly child: ChildProcess;
  /** The harness's ends of the pipes, for the caller to use and close. */
  readonly toChild: number;
  readonly fromChild: number;
  /** How the process ended, in words. */
  readonly exited: Promise<string>;
  readonly #closed: Promise<unknown>;
  readonly #tree: ProcessTree;
  readonly #privateFolder: string | undefined;
  readonly #wrappers: number;
  readonly #memoryMiB: number;
  #usage: Usage | undefined;

  /** The program gets `extraDescriptors` as its descriptors 5, 6 and so on. The caller closes its own. */
  constructor(
    program: Program,
    { sandbox, hidden, tempRoot, mark }: IsolationSettings,
    memoryMiB: number,
    extraDescriptors: number[] = [],
  ) {
    this.#memoryMiB = memoryMiB;
    this.#wrappers = sandbox ? SANDBOX_PROCESSES : 0;
    this.#privateFolder = sandbox ? undefined : mkdtempSync(join(tempRoot, "run-"));
    const temp = this.#privateFolder ?? "/tmp";
    let { argv, directory } = program;
    if (program.runtime === "node") {
      argv = nodeCommand(program, temp, sandbox !== undefined);
    } else if (!sandbox) {
      // Nothing makes its folder read-only here, so each run gets a copy.
      directory = join(temp, "plugin");
      cpSync(program.directory, directory, { recursive: true });
    }
    if (sandbox) argv = sandboxed(sandbox, argv, directory, program.reads, hidden);

    const ownMark = `${mark}.${randomUUID()}`;
    const bystanders = allProcesses();
    const { toChild, fromChild, childReads, childWrites } = openPipes(tempRoot);
    // Detached: a session of its own, with no terminal to type into and no Ctrl-C to die of.
    const child = spawn(argv[0], argv.slice(1), {
      cwd: directory,
      env: { ...cleanEnvironment(temp, ownMark), ...program.env },
      stdio: ["ignore", "pipe", "pipe", childReads, childWrites, ...extraDescriptors],
      detached: true,
    });
    this.child = child;
    this.toChild = toChild;
    this.fromChild = fromChild;
    for (const end of [childReads, childWrites]) closeSync(end);
    this.#tree = new ProcessTree(child.pid === undefined ? [] : [child.pid], ownMark, bystanders);
    this.#closed = new Promise((resolve) => child.once("close", resolve));
    this.exited = new Promise((resolve) => {
      child.once("error", (error: NodeJS.ErrnoException) => resolve(`could not be started (${error.code})`));
      child.once("exit", (code, signal) => {
        // bubblewrap passes a signal on as 128 plus its number.
        const passed = Object.entries(constants.signals).find(
          ([, number]) => sandbox && number + 128 === code,
        );
        const cause = signal ?? passed?.[0];
        resolve(cause ? `was killed by ${cause}` : `exited with code ${code}`);
      });
    });
  }

  /** The program's living processes, without bubblewrap's. */
  pids(): number[] {
    return this.#tree.members().slice(this.#wrappers);
  }

  /** Undefined where it cannot be measured. After `stop`, it gives the last measurement. */
  usage(): Usage | undefined {
    const members = this.#tree.members();
    if (members.length === 0) return this.#usage;
    this.#usage = {
      cpuSeconds: Math.max(this.#usage?.cpuSeconds ?? 0, cpuSeconds(members)),
      memoryMiB: Math.max(this.#usage?.memoryMiB ?? 0, memoryMiB(members)),
    };
    return this.#usage;
  }

  /** The limit on memory or processes that has been passed, if one has. */
  breach(): EndReason | undefined {
    const members = this.#tree.members();
    if (members.length > LIMITS.processes + this.#wrappers) {
      return { status: "crashed", message: `started more than ${LIMITS.processes} processes` };
    }
    return memoryMiB(members) > this.#memoryMiB ? outOfMemory(this.#memoryMiB) : undefined;
  }

  /** Ends the process and all that it started, and waits until their last prints have been read. */
  async stop(): Promise<void> {
    const inner = this.#wrappers > 0 ? this.#tree.members().slice(this.#wrappers) : [];
    if (inner.length > 0) {
      // From the inside out, so that bubblewrap buries its own and leaves no zombie.
      for (const pid of inner) kill(pid);
      await Promise.race([this.exited, sleep(200, undefined, { ref: false })]);
    }
    for (let tries = 0; this.#tree.kill().length > 0 && tries < 500; tries++)
      await sleep(tries < 10 ? 1 : 10);
    await Promise.race([this.#closed, sleep(1000, undefined, { ref: false })]);
    for (const stream of this.child.stdio) stream?.destroy();
    if (this.#privateFolder === undefined) return;
    try {
      rmSync(this.#privateFolder, { recursive: true, force: true });
    } catch {
      // Files that a solver made undeletable are no reason to stop the contest.
    }
  }
}
