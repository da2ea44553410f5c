import { Command } from "commander";
import type { FinalOptions } from "../competition/final.ts";
import { configOption, jobsOption, jsonOption } from "./flags.ts";

async function final({
  json,
  tables,
  ...options
}: FinalOptions & { json?: boolean; tables?: boolean }): Promise<void> {
  const [{ holdFinal }, { showContest }] = await Promise.all([
    import("../competition/final.ts"),
    import("./show-contest.ts"),
  ]);
  const rest = `${options.config ? " --config FILE" : ""}${options.redis ? " --redis URL" : ""}`;
  await showContest((watching) => holdFinal({ ...options, ...watching }), {
    json,
    tables,
    resumeCommand: (out) => `poisk final --resume --out ${out}${rest}`,
  });
}

export function finalCommand(): Command {
  return new Command("final")
    .description("hold a competition's final and print its ranking")
    .addOption(configOption())
    .option("--beacon <text>", "the value of the announced beacon")
    .option("--out <dir>", "the final's folder (default: a new one under reports/)")
    .addOption(jobsOption())
    .option("--resume", "finish the final in --out (default: the one that was started last)")
    .option("--redis <url>", "hand the runs to `poisk worker` processes through this Redis")
    .option("--tables", "print every table on a terminal too; piped output always has them")
    .addOption(jsonOption())
    .action(final);
}
