import { Command, Option } from "commander";
import type { RunOptions } from "../contest/options.ts";
import {
  configOption,
  isolationOption,
  jobsOption,
  jsonOption,
  list,
  pythonOption,
  wholeNumber,
} from "./flags.ts";

type Flags = RunOptions & { config?: string; json?: boolean; tables?: boolean };

async function run({ config, json, tables, ...options }: Flags): Promise<void> {
  const [{ holdConfig }, { showContest }] = await Promise.all([
    import("../contest/run.ts"),
    import("./show-contest.ts"),
  ]);
  await showContest((watching) => holdConfig(config, { ...options, ...watching }), {
    json,
    tables,
    resumeCommand: (out) => `poisk run --resume --out ${out}${options.redis ? " --redis URL" : ""}`,
  });
}

export function runCommand(): Command {
  return new Command("run")
    .description("hold a contest and print its ranking")
    .addOption(configOption())
    .option("--out <dir>", "the contest's folder (default: a new one under reports/)")
    .option("--solvers <a,b>", "only these entrants, bundled solvers or plugin folders", list)
    .option("--problems <a,b>", "suites, problem ids or problem files, in place of the config's", list)
    .option("--dimensions <5,10>", "sizes of the scalable problems, in place of the config's", (text) =>
      list(text).map(wholeNumber),
    )
    .addOption(isolationOption("where solvers run, in place of the config's"))
    .addOption(new Option("--trace <kind>", "full keeps every call").choices(["digest", "full"]))
    .addOption(
      new Option("--seed <text>", "the seed of the variants and of all random streams").conflicts("seedFile"),
    )
    .option("--seed-file <file>", "a secret seed from `poisk seal`, revealed when the contest is over")
    .addOption(jobsOption())
    .option("--resume", "finish the contest in --out")
    .option("--reuse <dir>", "take equal runs from this finished contest, to add a late entrant")
    .option("--fresh", "make every run; without it, an open seed takes equal runs from reports/")
    .option("--redis <url>", "hand the runs to `poisk worker` processes through this Redis")
    .addOption(pythonOption())
    .option("--tables", "print every table on a terminal too; piped output always has them")
    .addOption(jsonOption())
    .action(run);
}
