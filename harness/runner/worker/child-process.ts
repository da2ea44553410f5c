import type { Program } from "../../languages/language.ts";
import { LOOK_MS } from "../../referee/clock.ts";
import { type Ending, loadSeconds, outOfMemory, slowToLoad } from "../../referee/ending.ts";
import { ProcessMeter } from "../clock/meters.ts";
import { IsolatedProcess } from "../isolation/isolated-process.ts";
import type { IsolationSettings } from "../isolation/settings.ts";
import { PipeLink } from "./pipe-link.ts";
import type { RunContext } from "./run-context.ts";
import { serveCalls } from "./serve-calls.ts";

const RUNTIME_OUT_OF_MEMORY = /JavaScript heap out of memory|Fatal process out of memory|std::bad_alloc/;

/** Runs a solver in a process of its own, keeping watch on its time, memory and children. */
export async function runInChildProcess(
  run: RunContext,
  program: Program,
  isolationSettings: IsolationSettings,
): Promise<void> {
  const { startMessage, hello, runState } = run;
  const { seconds, memoryMiB } = startMessage.budget;
  let onEnd: (ending: Ending) => void = () => {};
  const ended = new Promise<Ending>((resolve) => {
    onEnd = resolve;
  });
  const solver = new IsolatedProcess(program, isolationSettings, memoryMiB);
  const meter = new ProcessMeter(solver, runState.state);
  const referee = run.createReferee(onEnd, meter);
  const { pid, stdout, stderr } = solver.child;
  if (pid !== undefined) run.tell({ type: "process", pid, isAlive: true, isSolver: true });
  for (const prints of [stdout, stderr]) prints?.on("data", (chunk: Buffer) => runState.print(chunk));
  const link = new PipeLink(solver.toChild, solver.fromChild);
  serveCalls(referee, hello, startMessage, link);

  const watch = setInterval(() => {
    if (referee.hasBegun) referee.checkTime();
    else if (meter.loadingSeconds() > loadSeconds(seconds)) referee.end(slowToLoad(seconds));
    const breach = solver.breach();
    if (breach) referee.end(breach);
  }, LOOK_MS);

  const first = await Promise.race([ended, solver.exited]);
  clearInterval(watch);
  const breach = solver.breach();
  const peakMiB = solver.usage()?.memoryMiB;
  await solver.stop();
  await link.close();
  if (pid !== undefined) run.tell({ type: "process", pid, isAlive: false, isSolver: true });
  if (typeof first === "string") {
    const message = `${first} before the run was over`;
    referee.end(
      RUNTIME_OUT_OF_MEMORY.test(runState.log()) ? outOfMemory(memoryMiB) : { status: "crashed", message },
    );
  }
  const ending = await ended;
  const slippedPast = breach !== undefined && (ending.status === "finished" || ending.status === "crashed");
  const usage = { cpuSeconds: meter.cpuSeconds, memoryMiB: peakMiB || undefined };
  run.conclude({ ...(slippedPast ? { ...breach, seconds: ending.seconds } : ending), usage });
}
