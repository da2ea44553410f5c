import { spawnSync } from "node:child_process";
import type { Isolation } from "../../contract/config.ts";
import { PoiskError } from "../../util/errors.ts";
import { which } from "../../util/which.ts";
import { sandboxed } from "./sandbox.ts";
import type { Sandbox } from "./settings.ts";

export type MemoryControl = "cgroup v2" | "cgroup v1" | "polling";

export interface IsolationChoice {
  isolation: Isolation;
  /** How the memory of a solver's processes is limited. */
  memoryControl?: MemoryControl;
  sandbox?: Sandbox;
  warning?: string;
}

/** A bubblewrap that was seen to work here, or why there is none. */
export function findSandbox(): Sandbox | string {
  const bwrap = which("bwrap");
  if (bwrap === undefined) return "bubblewrap is not installed (Linux only: `apt install bubblewrap`)";
  const help = spawnSync(bwrap, ["--help"], { encoding: "utf8" }).stdout ?? "";
  const full: Sandbox = {
    bwrap,
    limitsTemp: help.includes("--size"),
    blocksNamespaces: help.includes("--disable-userns"),
    prlimit: which("prlimit", "/usr/bin:/bin"),
  };
  let complaint = "";
  // A set-uid bubblewrap lists these two options but refuses them, and kernels before 5.14 hold all of a
  // user's threads against the limit.
  for (const sandbox of [full, { ...full, limitsTemp: false, blocksNamespaces: false, prlimit: undefined }]) {
    const [program, ...args] = sandboxed(
      sandbox,
      [process.execPath, "-p", "process.version"],
      "/usr",
      [],
      [],
    );
    const trial = spawnSync(program, args, { encoding: "utf8", timeout: 20_000, env: {} });
    if (trial.status === 0 && trial.stdout.trim() === process.version) return sandbox;
    complaint = trial.stderr?.trim().split("\n")[0] || "it gave no reason";
  }
  return `bubblewrap does not work here (${complaint})`;
}

export function chooseIsolation(asked: Isolation | "auto", onlyBundled: boolean): IsolationChoice {
  if (asked === "auto" && onlyBundled) return { isolation: "none" };
  if (asked === "none" || asked === "process") return { isolation: asked };
  const sandbox = findSandbox();
  if (typeof sandbox !== "string") return { isolation: "sandbox", sandbox };
  if (asked === "sandbox") {
    const fix = 'Fix that, or choose the isolation "process" for code that you trust.';
    throw new PoiskError("config", `The isolation "sandbox" cannot be had: ${sandbox}. ${fix}`);
  }
  const risk = "Solvers run in plain processes, which does not stop malicious code.";
  return { isolation: "process", warning: `No sandbox: ${sandbox}. ${risk}` };
}
