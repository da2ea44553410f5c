import { writeFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { admitField } from "../../dist/contest/admit.js";
import { prepareContest } from "../../dist/contest/prepare.js";
import { loadConfig } from "../../dist/discovery/config.js";
import { RunEnvironment } from "../../dist/runner/environment.js";
import { LocalRunner } from "../../dist/runner/pool/local-runner.js";
import { withWorkspace } from "../../dist/staging/workspace.js";
import { amount, command, type Figure, inTurns, median, ratio } from "./figures.ts";
import { writeLargeFolder } from "./large-folder.ts";

export async function defaultContest(scratch: string): Promise<Figure[]> {
  const two = command(["run", "--jobs", "2", "--out", "two"], scratch);
  const one = command(["run", "--jobs", "1", "--out", "one"], scratch);
  // One job still has V8 compile on the second core; this shows how much that hides.
  const pinned = command(["run", "--jobs", "1", "--out", "pinned"], scratch, ["taskset", "-c", "0"]);
  const bytes = glob
    .sync("**", { cwd: join(scratch, "two"), stats: true })
    .reduce((sum, { stats }) => sum + stats.size, 0);
  return [
    amount("the default contest on two cores", two.seconds, "s", 30),
    amount("its peak memory", two.peakMiB, "MiB", 1024),
    ratio("with --jobs 1 / with --jobs 2", one.seconds, two.seconds, "s", { atLeast: 1.7 }),
    ratio("with --jobs 1 on one core / with --jobs 2", pinned.seconds, two.seconds, "s", { atLeast: 1.7 }),
    amount("its folder", bytes / 1e6, "MB", 20),
    amount("its plain audit", command(["audit", "two"], scratch).seconds, "s", 5),
  ];
}

export async function manyVariants(scratch: string): Promise<Figure[]> {
  writeFileSync(join(scratch, "many.json"), JSON.stringify({ generator: { variants: 20 } }));
  const [few, many] = [[], ["--config", "many.json"]].map((config) =>
    command(["run", "--jobs", "2", ...config], scratch),
  );
  return [
    ratio("ten times the variants / the default: time", many.seconds, few.seconds, "s", { atMost: 11 }),
    ratio("the same: peak memory", many.peakMiB, few.peakMiB, "MiB", { atMost: 1.5 }),
  ];
}

/** The seconds of two passes over stage one in one thread. V8 compiles the solver during the first. */
function levelPasses(warmStart: boolean, scratch: string): Promise<number[]> {
  return withWorkspace(async (workspace) => {
    const config = await loadConfig(
      { solvers: [{ use: "builtin:level", options: { warmStart } }] },
      scratch,
      workspace,
    );
    const environment = new RunEnvironment(workspace, { isolation: "none", python: "", hidden: [] });
    const { rules, plan } = await admitField(
      environment,
      await prepareContest(config, {}, scratch, workspace),
    );
    const runner = new LocalRunner(environment, rules, "bench", 1);
    const passes = [0, 0];
    for (const pass of passes.keys()) {
      for (const { stage, problem, n, group } of plan.filter(({ stage }) => stage === 1)) {
        passes[pass] += (
          await runner.run({ id: { solver: "level", stage, problem, n, variant: 0 }, group })
        ).record.stop.seconds;
      }
    }
    await runner.close();
    return passes;
  });
}

export async function warmLevel(scratch: string): Promise<Figure[]> {
  const rounds: number[][][] = [];
  for (let round = 0; round < 5; round++)
    rounds.push([await levelPasses(false, scratch), await levelPasses(true, scratch)]);
  return [
    "level on stage one, from scratch / warm-started: a thread's first pass",
    "the same: its second pass",
  ].map((what, pass) => {
    const [cold, warm] = [0, 1].map((kind) => median(rounds.map((round) => round[kind][pass])));
    return ratio(what, cold, warm, "s", { atLeast: 3 });
  });
}

export async function commands(scratch: string): Promise<Figure[]> {
  const [help] = await inTurns(11, [() => command(["--help"], scratch).seconds]);
  writeLargeFolder(join(scratch, "large"), 100_000);
  const report = command(["report", "large"], scratch);
  return [
    amount("poisk --help", help, "s", 0.2),
    amount("ranking and reporting 100,000 runs", report.seconds, "s", 10),
    amount("its peak memory", report.peakMiB, "MiB", 1024),
  ];
}
