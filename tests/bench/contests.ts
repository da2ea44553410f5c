import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { runContest } from "../../dist/index.js";
import { amount, command, type Figure, inTurns, median, ratio } from "./figures.ts";
import { writeLargeFolder } from "./large-folder.ts";

/** The solvers of release 0.1.0. Ratios to them stay comparable as more are bundled. */
const NINE = [
  "level",
  "r-algorithm",
  "orthogonal-descent",
  "ellipsoid",
  "nelder-mead",
  "subgradient",
  "bfgs",
  "proximal-bundle",
  "quadratic-bundle",
].map((name) => `builtin:${name}`);

function hold(scratch: string, config: object, ...flags: string[]): ReturnType<typeof command> {
  writeFileSync(join(scratch, "bench.json"), JSON.stringify(config));
  return command(["run", "--config", "bench.json", ...flags], scratch);
}

export async function defaultContest(scratch: string): Promise<Figure[]> {
  const { seconds, peakMiB } = command(["run", "--fresh", "--out", "out"], scratch);
  const bytes = glob
    .sync("**", { cwd: join(scratch, "out"), stats: true })
    .reduce((sum, { stats }) => sum + stats.size, 0);
  return [
    amount("the default contest, with every bundled solver", seconds, "s", 30),
    amount("its peak memory", peakMiB, "MiB", 1024),
    amount("its folder", bytes / 1e6, "MB", 20),
    amount("its plain audit", command(["audit", "out"], scratch).seconds, "s", 5),
  ];
}

export async function withStranger(scratch: string): Promise<Figure[]> {
  command(["new", "mine"], scratch);
  const ten = { solvers: [...NINE, "plugins/mine"] };
  const nine = hold(scratch, { solvers: NINE }, "--fresh").seconds;
  const beside = hold(scratch, ten, "--fresh").seconds;
  appendFileSync(join(scratch, "plugins/mine/solver.ts"), "// edited\n");
  const edited = hold(scratch, ten).seconds;
  const alone = hold(scratch, { solvers: ["plugins/mine"] }, "--fresh").seconds;
  return [
    ratio("nine bundled solvers and the template / the nine alone", beside, nine, "s", { atMost: 2.5 }),
    ratio("the same after an edit of the template / the template alone", edited, alone, "s", { atMost: 1.2 }),
  ];
}

/** With no variants, the contest is stage one alone. */
export async function allSandboxed(scratch: string, variants: number): Promise<Figure[]> {
  command(["new", "mine"], scratch);
  const generator = { variants };
  const nine = hold(scratch, { solvers: NINE, generator }, "--fresh").seconds;
  const ten = { solvers: [...NINE, "plugins/mine"], generator };
  const all = hold(scratch, ten, "--fresh", "--isolation", "sandbox").seconds;
  return [
    ratio(`all ten in the sandbox / the nine alone, with ${variants} variants`, all, nine, "s", {
      atMost: 8,
    }),
  ];
}

export async function manyVariants(scratch: string): Promise<Figure[]> {
  const [few, many] = [2, 20].map((variants) =>
    hold(scratch, { solvers: NINE, generator: { variants } }, "--fresh"),
  );
  return [
    ratio("the nine with 20 variants / with 2: time", many.seconds, few.seconds, "s", { atMost: 11 }),
    ratio("the same: peak memory", many.peakMiB, few.peakMiB, "MiB", { atMost: 1.5 }),
  ];
}

/** The efficiencies by time of one solver that is entered three times, in percent, in stage one: the coldest. */
async function cloneScores(use: string, scratch: string): Promise<number[]> {
  const solvers = ["a", "b", "c"].map((name) => ({ use, name }));
  const { ranking } = await runContest(
    { solvers, generator: { variants: 0 } },
    { directory: scratch, fresh: true },
  );
  return ranking.stages[0].solvers.map(({ efficiency }) => efficiency.time);
}

export async function clones(scratch: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const name of ["bfgs", "r-algorithm", "level"]) {
    const rounds: number[][] = [];
    for (let round = 0; round < 3; round++) rounds.push(await cloneScores(`builtin:${name}`, scratch));
    const spreads = rounds.map((scores) => Math.max(...scores) / Math.min(...scores));
    const scores = rounds[spreads.indexOf(median(spreads))];
    const what = `${name} entered three times: best / worst efficiency by time`;
    figures.push(ratio(what, Math.max(...scores), Math.min(...scores), "%", { atMost: 1.25 }));
  }
  return figures;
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
