import { writeFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { runContest } from "../../dist/index.js";
import { amount, command, type Figure, inTurns, ratio } from "./figures.ts";
import { writeLargeFolder } from "./large-folder.ts";

export async function defaultContest(scratch: string): Promise<Figure[]> {
  const two = command(["run", "--jobs", "2", "--out", "two"], scratch);
  const one = command(["run", "--jobs", "1", "--out", "one"], scratch);
  const bytes = glob
    .sync("**", { cwd: join(scratch, "two"), stats: true })
    .reduce((sum, { stats }) => sum + stats.size, 0);
  return [
    amount("the default contest on two cores", two.seconds, "s", 30),
    amount("its peak memory", two.peakMiB, "MiB", 1024),
    ratio("with --jobs 1 / with --jobs 2", one.seconds, two.seconds, "s", { atLeast: 1.7 }),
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

export async function warmLevel(scratch: string): Promise<Figure[]> {
  const stageOne = (warmStart: boolean) => async () => {
    const config = {
      solvers: [{ use: "builtin:level", options: { warmStart } }],
      generator: { variants: 0 },
    };
    const { runs } = await runContest(config, { directory: scratch, jobs: 1 });
    return runs.reduce((sum, { stop }) => sum + stop.seconds, 0);
  };
  const [cold, warm] = await inTurns(3, [stageOne(false), stageOne(true)]);
  return [ratio("level on stage one: from scratch / warm-started", cold, warm, "s", { atLeast: 3 })];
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
