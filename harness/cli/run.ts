import { Command, Option } from "commander";
import type { RunOptions } from "../contest/options.ts";
import { shownPath } from "../util/paths.ts";
import { configOption, isolationOption, jobsOption, jsonOption, list, wholeNumber } from "./flags.ts";
import { interruptible } from "./interrupt.ts";

async function run({
  config,
  json,
  ...options
}: RunOptions & { config?: string; json?: boolean }): Promise<void> {
  const [{ runContest }, { renderTerminal }, { Progress }, { toJson }, { contestFolder }] = await Promise.all(
    [
      import("../contest/run.ts"),
      import("../report/terminal.ts"),
      import("./progress.ts"),
      import("../util/json.ts"),
      import("../store/read.ts"),
    ],
  );
  const progress = new Progress();
  let unfinished: string | undefined;
  try {
    const result = await interruptible((signal) =>
      runContest(config, {
        ...options,
        signal,
        onEvent(event) {
          if (event.type === "opened") unfinished = event.directory;
          progress.show(event);
        },
      }),
    );
    if (result === undefined) return;
    unfinished = undefined;
    progress.stop();
    const { directory, contest, runs, ranking } = result;
    const { commitment, resultDigest, isolation, rejected } = contest;
    if (json)
      console.log(toJson({ directory, ...ranking, isolation, rejected, commitment, resultDigest }, 2));
    else console.log(renderTerminal(contestFolder(directory, contest, runs)).trimEnd());
    progress.say(`The contest is in ${shownPath(directory)}; open report.html there.`);
  } finally {
    progress.stop();
    if (unfinished !== undefined) {
      const out = `--out '${shownPath(unfinished).replaceAll("'", "'\\''")}'${options.redis ? " --redis URL" : ""}`;
      progress.say(
        `The contest is unfinished, and its finished runs are safe. Go on with: poisk run --resume ${out}`,
      );
    }
  }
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
    .option("--redis <url>", "hand the runs to `poisk worker` processes through this Redis")
    .addOption(jsonOption())
    .action(run);
}
