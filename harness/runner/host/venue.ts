import { randomUUID } from "node:crypto";
import { isAbsolute, join } from "node:path";
import type { Isolation } from "../../contract/config.ts";
import { PoiskError } from "../../contract/errors.ts";
import type { Manifest } from "../../contract/manifest.ts";
import { PACKAGE_ROOT } from "../../contract/paths.ts";
import type { ProblemFiles, Submission } from "../../staging/submission.ts";
import { isJavaScript, type Staged, type Workspace } from "../../staging/workspace.ts";
import type { IsolationChoice } from "../isolation/choose.ts";
import type { Confinement, Program } from "../isolation/confinement.ts";
import { findPython, type Python } from "../isolation/python.ts";
import { Reaper } from "../isolation/reaper.ts";
import { isExecutable, SOLVER_PATH, which } from "../isolation/which.ts";
import type { ProblemSource, Seat } from "../messages.ts";
import { restoreStack, withoutPaths } from "./tidy.ts";

export interface SeatedSolver extends Submission {
  seat: Seat;
  /** Makes its messages and logs fit for the contest folder. */
  tidy(text: string): string;
}

export interface VenueOptions extends IsolationChoice {
  python: string;
  /** What a solver must not see, besides the harness and the current folder. */
  hidden: string[];
}

/** A run's own copy of a plugin, from the workspace. */
const RUN_COPY = /f\w{6}\/run-\w{6}\/plugin\//g;

/** Solvers and problems made ready to run on this machine, under one isolation. */
export class Venue {
  readonly isolation: Isolation;
  readonly workspace: Workspace;
  readonly solvers = new Map<string, SeatedSolver>();
  readonly problems = new Map<string, ProblemSource>();
  readonly #confinement: Confinement;
  readonly #pythonCommand: string;
  #python: Python | undefined;
  #reaper: Promise<Reaper> | undefined;

  constructor(workspace: Workspace, { isolation, sandbox, python, hidden }: VenueOptions) {
    this.isolation = isolation;
    this.workspace = workspace;
    this.#pythonCommand = python;
    this.#confinement = {
      sandbox,
      hidden: [...new Set([...hidden, PACKAGE_ROOT, process.cwd(), workspace.root])],
      tempRoot: workspace.newFolder(),
      mark: randomUUID(),
    };
  }

  /** Throws a PoiskError with the reason if the solver cannot run here. */
  async admitSolver(submission: Submission): Promise<void> {
    const { manifest, snapshot } = submission;
    const staged = await this.workspace.stagePlugin(manifest, snapshot);
    const seat: Seat =
      this.isolation === "none" && isJavaScript(manifest)
        ? { kind: "thread", module: staged.module }
        : {
            kind: "process",
            program: await this.#programOf(manifest, staged),
            confinement: await this.#confine(),
          };
    const folders = [staged.directory, this.workspace.root, ...(this.#python?.reads ?? [])];
    const tidy = (text: string): string =>
      withoutPaths(restoreStack(text, staged), folders).replace(RUN_COPY, "");
    this.solvers.set(submission.name, { ...submission, seat, tidy });
  }

  async admitProblems(problems: (ProblemFiles & { id: string; isTrusted: boolean })[]): Promise<void> {
    const staged = await this.workspace.stageProblems(problems);
    for (const [i, { id, isTrusted }] of problems.entries()) {
      if (isTrusted) this.problems.set(id, { kind: "trusted", module: staged[i].module });
      else {
        const program = await this.#nodeProgram("runner/problems/server-main", staged[i]);
        this.problems.set(id, { kind: "confined", id, program, confinement: await this.#confine() });
      }
    }
  }

  /** Known once a Python solver is seated. */
  get pythonVersion(): string | undefined {
    return this.#python?.version;
  }

  noteProcess(pid: number, isAlive: boolean): void {
    void this.#reaper?.then((reaper) => reaper.note(pid, isAlive));
  }

  /** Ends whatever still runs. The workspace is of no use afterwards. */
  async close(): Promise<void> {
    await (await this.#reaper)?.sweep();
  }

  async #confine(): Promise<Confinement> {
    this.#reaper ??= this.workspace
      .stageScript("runner/isolation/reaper-main", "esm")
      .then((script) => new Reaper(script, this.#confinement.mark, this.workspace.root));
    await this.#reaper;
    return this.#confinement;
  }

  async #nodeProgram(main: string, { directory, module }: Staged): Promise<Program> {
    const script = await this.workspace.stageScript(main, "cjs");
    return { runtime: "node", argv: [script, module], directory, reads: [script] };
  }

  async #programOf(manifest: Manifest, staged: Staged): Promise<Program> {
    const { directory } = staged;
    const { command, entry } = manifest;
    if (isJavaScript(manifest)) return this.#nodeProgram("solver/client", staged);
    if (command === undefined) {
      this.#python ??= findPython(this.#pythonCommand);
      const { executable, reads, env } = this.#python;
      const client = this.workspace.stageAsset("solver/python/poisk.py");
      return {
        runtime: "other",
        argv: [executable, client, `./${entry}`],
        directory,
        reads: [client, ...reads],
        env,
      };
    }
    const [program] = command;
    const isPath = program.includes("/");
    if (
      isPath
        ? !isExecutable(isAbsolute(program) ? program : join(directory, program))
        : !which(program, SOLVER_PATH)
    ) {
      const fix = isPath
        ? "is missing or not executable; build it first"
        : 'is not installed; for a program in the plugin\'s folder, write "./" before its name';
      throw new PoiskError("plugin", `command: "${program}" ${fix}`);
    }
    return { runtime: "other", argv: command, directory, reads: [] };
  }
}
