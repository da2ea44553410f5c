import { type Ending, loadSeconds, outOfMemory, outOfTime, slowToLoad } from "../../referee/ending.ts";
import { ConfinedProcess } from "../isolation/confined.ts";
import type { Confinement, Program } from "../isolation/confinement.ts";
import { converse } from "./conversation.ts";
import { Link } from "./link.ts";
import type { Match } from "./match.ts";

const WATCH_MS = 25;
const RUNTIME_OUT_OF_MEMORY = /JavaScript heap out of memory|Fatal process out of memory|std::bad_alloc/;

/** Runs a solver in a process of its own, keeping watch on its time, memory and children. */
export async function playInProcess(match: Match, program: Program, confinement: Confinement): Promise<void> {
  const { briefing, greeting, ledger } = match;
  const { seconds, memoryMiB } = briefing.budget;
  let onEnd: (ending: Ending) => void = () => {};
  const ended = new Promise<Ending>((resolve) => {
    onEnd = resolve;
  });
  const referee = match.createReferee(onEnd);
  const solver = new ConfinedProcess(program, confinement, memoryMiB);
  const { pid, stdout, stderr } = solver.child;
  if (pid !== undefined) match.tell({ type: "process", pid, isAlive: true });
  for (const prints of [stdout, stderr]) prints?.on("data", (chunk: Buffer) => ledger.print(chunk));
  const link = new Link(solver.toChild, solver.fromChild);
  converse(referee, greeting, briefing, link);

  const loadDeadline = performance.now() + 1000 * loadSeconds(seconds);
  const watch = setInterval(() => {
    if (referee.seconds > seconds) referee.end(outOfTime(seconds));
    if (!referee.hasBegun && performance.now() > loadDeadline) referee.end(slowToLoad(seconds));
    const breach = solver.breach();
    if (breach) referee.end(breach);
  }, WATCH_MS);

  const first = await Promise.race([ended, solver.exited]);
  clearInterval(watch);
  const breach = solver.breach();
  await solver.stop();
  await link.close();
  if (pid !== undefined) match.tell({ type: "process", pid, isAlive: false });
  if (typeof first === "string") {
    const message = `${first} before the run was over`;
    referee.end(
      RUNTIME_OUT_OF_MEMORY.test(ledger.log()) ? outOfMemory(memoryMiB) : { status: "crashed", message },
    );
  }
  const ending = await ended;
  const slippedPast = breach !== undefined && (ending.status === "finished" || ending.status === "crashed");
  match.conclude(slippedPast ? { ...breach, seconds: ending.seconds } : ending);
}
