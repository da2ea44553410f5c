import { Command } from "commander";
import type { Audit, AuditOptions } from "../audit/audit.ts";
import { LEVELS } from "../audit/statement.ts";
import { toJson } from "../util/json.ts";
import { plainLine, plural } from "../util/text.ts";
import { isolationOption, jobsOption, jsonOption, list, pythonOption, wholeNumber } from "./flags.ts";
import { interruptible } from "./interrupt.ts";

const FINDINGS_SHOWN = 50;

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [[title, ...lines.map((line) => `  - ${plainLine(line)}`)].join("\n")];
}

function firstLine({ level, findings }: Audit): string {
  if (level === undefined)
    return `The audit FAILED, with ${plural(findings.length, "finding")}, and reached no level of proof:`;
  const levels = Object.keys(LEVELS);
  return `The audit passed. Level of proof ${levels.indexOf(level) + 1} of ${levels.length}: ${LEVELS[level]}.`;
}

function render(audit: Audit): string {
  const { passed, findings, proved, unproved, standings = [], entries = [], rejected = [] } = audit;
  const shown = findings.slice(0, FINDINGS_SHOWN).map(({ subject, message }) => `${subject}: ${message}`);
  if (findings.length > shown.length)
    shown.push(`and ${findings.length - shown.length} more; --json lists them all`);
  if (!passed) return section(firstLine(audit), shown)[0];
  return [
    firstLine(audit),
    ...section("Proved:", proved),
    ...section("Not proved:", unproved),
    ...section(
      "Standings, computed again:",
      standings.map(({ place, solver }) => `${place}. ${solver}`),
    ),
    ...section(
      "Entries, with the hash of their files:",
      entries.map(({ name, hash }) => `${hash} ${name}`),
    ),
    ...section(
      "Options that the organizer changed:",
      entries.flatMap(({ name, changedOptions }) => changedOptions.map((option) => `${name}: ${option}`)),
    ),
    ...section(
      "Rejected entries:",
      rejected.map(({ name, reason }) => `${name}: ${reason}`),
    ),
    `Commitment:    ${audit.commitment}\nResult digest: ${audit.resultDigest}`,
  ].join("\n\n");
}

async function audit(
  directory: string,
  { json, ...options }: AuditOptions & { json?: boolean },
): Promise<void> {
  const [{ auditContest }, { Progress }] = await Promise.all([
    import("../audit/audit.ts"),
    import("./progress.ts"),
  ]);
  const progress = new Progress();
  const onRerun = (done: number, total: number): void =>
    done === 0 ? progress.start("Rerun", total, 0) : progress.advance();
  const result = await interruptible((signal) =>
    auditContest(directory, { ...options, signal, onRerun }),
  ).finally(() => progress.stop());
  if (result === undefined) return;
  console.log(json ? toJson(result, 2) : render(result));
  if (!result.passed) process.exitCode = 1;
}

export function auditCommand(): Command {
  return new Command("audit")
    .description("verify a contest folder")
    .argument("<dir>", "the contest's folder")
    .option("--commitment <hash>", "the commitment published before entries closed")
    .option("--digest <hash>", "the result digest published afterwards")
    .option("--announcement <hash>", "for a final: the hash that `poisk announce` printed")
    .option("--entries <hash>", "for a final: the hash that `poisk close` printed")
    .option("--beacon <text>", "for a final: the true value of the announced beacon")
    .option("--receipt <file>", "for a final: tell whether exactly the files of this receipt ran")
    .option("--rerun", "run the archived solvers again, isolated, and compare")
    .option("--solvers <a,b>", "rerun only these solvers", list)
    .option("--problems <a,b>", "rerun only these problems", list)
    .option("--runs <a,b>", "rerun only these runs, named like level/CB2-n2-v0", list)
    .option("--sample <n>", "rerun only so many, drawn at random", wholeNumber)
    .addOption(jobsOption())
    .addOption(isolationOption("for the folder's code (default: sandbox)", ["process", "sandbox"]))
    .addOption(pythonOption())
    .addOption(jsonOption())
    .action(audit);
}
