#!/usr/bin/env node
// Commands load their work only when they run, so that `--help` is instant.
import { Command, CommanderError } from "commander";
import { type ErrorCode, PoiskError } from "../util/errors.ts";
import { ownPackage } from "../util/paths.ts";
import { plainText } from "../util/text.ts";
import { announceCommand } from "./announce.ts";
import { auditCommand } from "./audit.ts";
import { checkCommand } from "./check.ts";
import { closeCommand } from "./close.ts";
import { compareCommand } from "./compare.ts";
import { enterCommand } from "./enter.ts";
import { exportCommand } from "./export.ts";
import { finalCommand } from "./final.ts";
import { initCommand } from "./init.ts";
import { inviteCommand } from "./invite.ts";
import { listCommand } from "./list.ts";
import { newCommand } from "./new.ts";
import { packCommand } from "./pack.ts";
import { reportCommand } from "./report.ts";
import { runCommand } from "./run.ts";
import { sealCommand } from "./seal.ts";
import { serveCommand } from "./serve.ts";
import { submitCommand } from "./submit.ts";
import { typesCommand } from "./types.ts";
import { workerCommand } from "./worker.ts";

const FAILURES: ErrorCode[] = ["storage", "queue", "runner", "site"];

const program = new Command("poisk")
  .description("Holds contests between solvers for nonsmooth minimization.")
  .version(ownPackage().version)
  .showHelpAfterError("(add --help to see the usage)")
  .exitOverride();
const commands = [
  runCommand,
  listCommand,
  initCommand,
  newCommand,
  checkCommand,
  typesCommand,
  packCommand,
  sealCommand,
  auditCommand,
  reportCommand,
  exportCommand,
  compareCommand,
  workerCommand,
  announceCommand,
  inviteCommand,
  serveCommand,
  submitCommand,
  enterCommand,
  closeCommand,
  finalCommand,
];
for (const command of commands) program.addCommand(command().copyInheritedSettings(program));

// `poisk list | head` closes the pipe early, which is no reason to stop a contest or to complain.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof PoiskError) {
    console.error(`poisk: ${plainText(error.message)}`);
    process.exitCode = FAILURES.includes(error.code) ? 1 : 2;
  } else if (error instanceof Error && "syscall" in error) {
    // The system refused something; its own words name the file, and a stack trace adds nothing.
    console.error(`poisk: ${plainText(error.message)}`);
    process.exitCode = 1;
  } else throw error;
}
