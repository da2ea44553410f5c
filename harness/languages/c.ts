import { isAbsolute, join } from "node:path";
import { PoiskError } from "../util/errors.ts";
import { isExecutable, SOLVER_PATH, which } from "../util/which.ts";
import type { Language, Launch, LaunchRequest } from "./language.ts";

/** Starts a manifest's `command`: any program that speaks the protocol. */
export function launchCommand({ manifest: { command = [] }, staged: { directory } }: LaunchRequest): Launch {
  const [program] = command;
  const isPath = program.includes("/");
  if (
    isPath
      ? isExecutable(isAbsolute(program) ? program : join(directory, program))
      : which(program, SOLVER_PATH)
  )
    return { program: { runtime: "other", argv: command, directory, reads: [] } };
  const fix = isPath
    ? "is missing or not executable; build it first"
    : 'is not installed; for a program in the plugin\'s folder, write "./" before its name';
  throw new PoiskError("plugin", `command: "${program}" ${fix}`);
}

export const c: Language = {
  endings: [],
  launch: launchCommand,
  template: { manifest: { command: ["./solver"] }, clientFiles: ["solver/c/poisk.h"] },
};
