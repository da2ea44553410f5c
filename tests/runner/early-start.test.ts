import { expect, test } from "vitest";
import { until } from "../support/harness.ts";
import { withRunner } from "./small-runner.ts";

test("the next run's process starts early, serves that run alone, and never outlives the runner", async () => {
  const source = `let runs = 0;
    export function solve(oracle) { oracle.value([++runs, 0]); return [process.pid, 0]; }`;
  await withRunner("process", { P: {} }, source, 60, async (run, solverProcesses) => {
    const first = await run("P", "s");
    await until(() => solverProcesses().length === 1, "the next process");
    const [early] = solverProcesses();
    const second = await run("P", "another");
    expect(second).toMatchObject({ digest: first.digest, stop: { fError: Number(early) } });
    expect(solverProcesses()).toEqual([]);
    await run("P", "s");
  });
});
