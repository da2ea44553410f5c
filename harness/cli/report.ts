import { Command, Option } from "commander";
import type { ReportOptions } from "../report/rescore.ts";

interface Flags extends Pick<ReportOptions, "penalty" | "out"> {
  weights?: string;
  solvers?: string;
  accuracy?: string;
  json?: boolean;
}

async function report(directory: string, flags: Flags): Promise<void> {
  const { parseAccuracy, parseWeights } = await import("../report/flags.ts");
  const { reportContest } = await import("../report/rescore.ts");
  const { plainLine } = await import("../contract/text.ts");
  const result = await reportContest(directory, {
    penalty: flags.penalty,
    weights: flags.weights === undefined ? undefined : parseWeights(flags.weights),
    solvers: flags.solvers?.split(",").map((name) => name.trim()),
    accuracy: flags.accuracy === undefined ? undefined : parseAccuracy(flags.accuracy),
    out: flags.out,
  });
  process.stdout.write(flags.json ? `${JSON.stringify(result.ranking, null, 2)}\n` : result.text);
  process.stderr.write(`Wrote ranking.json, report.md and report.html to ${plainLine(result.directory)}\n`);
}

export function reportCommand(): Command {
  return new Command("report")
    .description("rank and render a contest again, running no solver")
    .argument("<dir>", "a contest folder, finished or not")
    .addOption(new Option("--penalty <rule>", "what an unsolved instance costs").choices(["worst", "budget"]))
    .option("--weights <list>", "the cost of each kind of call, such as nf=1,ng=3")
    .option("--solvers <names>", "rank only these, such as level,bfgs")
    .option("--accuracy <error>", "a stored accuracy in place of the tolerance, such as 1e-2")
    .option("--out <dir>", "where to write (default: a folder under <dir>/rescored)")
    .option("--json", "print the ranking as JSON")
    .action(report);
}
