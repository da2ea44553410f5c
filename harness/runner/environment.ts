import { randomUUID } from "node:crypto";
import { isAbsolute, join } from "node:path";
import type { Isolation } from "../contract/config.ts";
import type { Manifest } from "../contract/manifest.ts";
import { findPython, type Python } from "../languages/python-interpreter.ts";
import type { ProblemFiles, Submission } from "../staging/submission.ts";
import { isJavaScript, type Staged, type Workspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { PACKAGE_ROOT } from "../util/paths.ts";
import { isExecutable, SOLVER_PATH, which } from "../util/which.ts";
import { restoreStack, withoutPaths } from "./clean-logs.ts";
import type { IsolationChoice } from "./isolation/choose.ts";
import { Cleaner } from "./isolation/cleaner.ts";
import type { IsolationSettings, Program } from "./isolation/settings.ts";
import type { ProblemSource, SolverLocation } from "./messages.ts";

export interface LoadedSolver extends Submission {
  location: SolverLocation;
  /** Makes its messages and logs fit for the contest folder. */
  cleanLog(text: string): string;
}

export interface EnvironmentOptions extends IsolationChoice {
  python: string;
  /** What a solver must not see, besides the harness and the current folder. */
  hidden: string[];
}

/** A run's own copy of a plugin, from the workspace. */
const RUN_COPY = /f\w{6}\/run-\w{6}\/plugin\//g;

/** Solvers and problems made ready to run on this machine, under one isolation. */
export class RunEnvironment {
  readonly isolation: Isolation;
  readonly workspace: Workspace;
  readonly solvers = new Map<string, LoadedSolver>();
  readonly problems = new Map<string, ProblemSource>();
  readonly #isolationSettings: IsolationSettings;
  readonly #pythonCommand: string;
  #python: Python | undefined;
  #cleaner: Promise<Cleaner> | undefined;

  constructor(workspace: Workspace, { isolation, sandbox, python, hidden }: EnvironmentOptions) {
    this.isolation = isolation;
    this.workspace = workspace;
    this.#pythonCommand = python;
    this.#isolationSettings = {
      sandbox,
      hidden: [...new Set([...hidden, PACKAGE_ROOT, process.cwd(), workspace.root])],
      tempRoot: workspace.newFolder(),
      mark: randomUUID(),
    };
  }

  /** Throws a PoiskError with the reason if the solver cannot run here. */
  async addSolver(submission: Submission): Promise<void> {
    const { manifest, snapshot } = submission;
    const staged = await this.workspace.stagePlugin(manifest, snapshot);
    const location: SolverLocation =
      this.isolation === "none" && isJavaScript(manifest)
        ? { kind: "thread", module: staged.module }
        : {
            kind: "process",
            program: await this.#programOf(manifest, staged),
            isolationSettings: await this.#isolate(),
          };
    const folders = [staged.directory, this.workspace.root, ...(this.#python?.reads ?? [])];
    const cleanLog = (text: string): string =>
      withoutPaths(restoreStack(text, staged), folders).replace(RUN_COPY, "");
    this.solvers.set(submission.name, { ...submission, location, cleanLog });
  }

  async addProblems(problems: (ProblemFiles & { id: string; isTrusted: boolean })[]): Promise<void> {
    const staged = await this.workspace.stageProblems(problems);
    for (const [i, { id, isTrusted }] of problems.entries()) {
      if (isTrusted) this.problems.set(id, { kind: "trusted", module: staged[i].module });
      else {
        const program = await this.#nodeProgram("runner/problems/server-main", staged[i]);
        this.problems.set(id, { kind: "isolated", id, program, isolationSettings: await this.#isolate() });
      }
    }
  }

  /** Known once a Python solver is seated. */
  get pythonVersion(): string | undefined {
    return this.#python?.version;
  }

  noteProcess(pid: number, isAlive: boolean): void {
    void this.#cleaner?.then((cleaner) => cleaner.note(pid, isAlive));
  }

  /** Ends whatever still runs. The workspace is of no use afterwards. */
  async close(): Promise<void> {
    await (await this.#cleaner)?.sweep();
  }

  async #isolate(): Promise<IsolationSettings> {
    this.#cleaner ??= this.workspace
      .stageScript("runner/isolation/cleaner-main", "esm")
      .then((script) => new Cleaner(script, this.#isolationSettings.mark, this.workspace.root));
    await this.#cleaner;
    return this.#isolationSettings;
  }

  async #nodeProgram(main: string, { directory, module }: Staged): Promise<Program> {
    const script = await this.workspace.stageScript(main, "cjs");
    return { runtime: "node", argv: [script, module], directory, reads: [script] };
  }

  async #programOf(manifest: Manifest, staged: Staged): Promise<Program> {
    const { directory } = staged;
    const { command, entry } = manifest;
    if (isJavaScript(manifest)) return this.#nodeProgram("solver/javascript/main", staged);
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
