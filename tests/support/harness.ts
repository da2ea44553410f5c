import { spawn } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type ContestConfig, type RunOptions, type RunRecord, runContest } from "../../harness/index.ts";
import { PACKAGE_ROOT } from "../../harness/util/paths.ts";
import { children, folders } from "./leftovers.ts";
import { NODE_FLAGS } from "./node-flags.ts";

export const CLI = join(PACKAGE_ROOT, "dist/cli/main.js");

/** A new folder holding `files`; objects are written as JSON. Its path has a space and Cyrillic in it. */
export function folderWith(files: Record<string, unknown> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "поиск test-")));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

/** The files of plugins/`name`, from its whole source. */
export function pluginFiles(name: string, source: string, manifest: object = {}): Record<string, unknown> {
  const full = { apiVersion: 1, name, version: "1", entry: "solver.js", ...manifest };
  return { [`plugins/${name}/manifest.json`]: full, [`plugins/${name}/${full.entry}`]: source };
}

/** The files of a JavaScript plugin, from the body of its `solve`. */
export function solverFiles(name: string, body: string, manifest: object = {}): Record<string, unknown> {
  return pluginFiles(
    name,
    `export async function solve(oracle, x0, budget, context) {\n${body}\n}`,
    manifest,
  );
}

/** Holds a contest of the plugins in `directory`: by default on CB2, stage one only. */
export function holdIn(directory: string, config: ContestConfig = {}, options: RunOptions = {}) {
  const defaults = { solvers: ["plugins/*"], problems: ["CB2"], generator: { variants: 0 } };
  return runContest({ ...defaults, ...config }, { directory, jobs: 2, fresh: true, ...options });
}

export function runOf(runs: RunRecord[], solver: string): RunRecord {
  const run = runs.find((candidate) => candidate.solver === solver);
  if (run === undefined) throw new Error(`${solver} has no run`);
  return run;
}

/** What must not depend on the runner, the jobs or the order. */
export function fingerprints(runs: RunRecord[]): string[] {
  return runs
    .map(({ solver, problem, n, variant, status, stop, target, digest }) =>
      [solver, problem, n, variant, status, stop.nf, stop.ng, stop.fError, target?.nf, digest].join(" "),
    )
    .sort();
}

/** The same without the errors, as the fixtures' digests.txt has it. */
export function digestLines(runs: RunRecord[]): string[] {
  return runs
    .map(({ solver, problem, n, variant, status, stop, digest }) =>
      [solver, problem, n, variant, status, stop.nf, stop.ng, digest].join(" "),
    )
    .sort();
}

/** A copy of a folder of tests/fixtures. */
export function fixtureCopy(name: string): string {
  const copy = join(folderWith(), name);
  cpSync(join(PACKAGE_ROOT, "tests/fixtures", name), copy, { recursive: true });
  return copy;
}

export function linesOf(path: string): string[] {
  return readFileSync(path, "utf8").split("\n").filter(Boolean);
}

export function start(command: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  const child = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, ...env } });
  children.add(child);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
    child.on("close", (code) => {
      children.delete(child);
      resolve({ code, ...output });
    });
  });
  return { child, output, ended };
}

/** Starts the compiled command line. Its temporary files go where the tests clear them, even after a kill. */
export function startPoisk(args: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  return start([process.execPath, ...NODE_FLAGS, CLI, ...args], cwd, { TMPDIR: folderWith(), ...env });
}

export function poisk(args: string[], cwd: string, env?: NodeJS.ProcessEnv) {
  return startPoisk(args, cwd, env).ended;
}

export async function until(condition: () => unknown, what: string): Promise<void> {
  for (const deadline = Date.now() + 90_000; !(await condition()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}

/** The living processes whose command line holds `text`. */
export function processesWith(text: string): string[] {
  return readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes(text);
    } catch {
      return false;
    }
  });
}
