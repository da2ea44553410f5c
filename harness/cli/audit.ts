import { Command } from "commander";
import type { Audit, AuditOptions } from "../audit/audit.ts";
import { toJson } from "../util/json.ts";
import { plainLine, plural } from "../util/text.ts";
import { isolationOption, jobsOption, jsonOption, list, pythonOption, wholeNumber } from "./flags.ts";
import { interruptible } from "./interrupt.ts";

const FINDINGS_SHOWN = 50;

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [[title, ...lines.map((line) => `  - ${plainLine(line)}`)].join("\n")];
}

function render({
  passed,
  findings,
  proved,
  unproved,
  commitment,
  resultDigest,
  standings = [],
}: Audit): string {
  const shown = findings.slice(0, FINDINGS_SHOWN).map(({ subject, message }) => `${subject}: ${message}`);
  if (findings.length > shown.length)
    shown.push(`and ${findings.length - shown.length} more; --json lists them all`);
  if (!passed) return section(`The audit FAILED, with ${plural(findings.length, "finding")}:`, shown)[0];
  return [
    "The audit passed.",
    ...section("Proved:", proved),
    ...section("Not proved:", unproved),
    ...section(
      "Standings, computed again:",
      standings.map(({ place, solver }) => `${place}. ${solver}`),
    ),
    `Commitment:    ${commitment}\nResult digest: ${resultDigest}`,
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
