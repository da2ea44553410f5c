import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { RunEnvironment } from "../../dist/runner/environment.js";
import { idleRunner } from "../../dist/runner/idle/round-trip.js";
import { chooseIsolation } from "../../dist/runner/isolation/choose.js";
import { withWorkspace } from "../../dist/staging/workspace.js";
import { type Figure, inTurns, ratio, secondsOf } from "./figures.ts";

/** Times whole runs of the idle solver from the host, so that all the referee's work counts. */
function withIdleSolver<T>(
  isolation: "none" | "sandbox",
  calls: number,
  work: (run: (tracePath?: string) => Promise<unknown>) => Promise<T>,
): Promise<T> {
  return withWorkspace(async (workspace) => {
    const environment = new RunEnvironment(workspace, {
      ...chooseIsolation(isolation, true),
      python: "python3",
      hidden: [],
    });
    const idle = await idleRunner(environment, calls);
    try {
      await idle.run();
      return await work(idle.run);
    } finally {
      await idle.close();
      await environment.close();
    }
  });
}

function baseline(script: string, calls: number): number {
  return Number(
    execFileSync(process.execPath, [join(import.meta.dirname, script), String(calls)], { env: {} }),
  );
}

export async function inProcessCalls(scratch: string): Promise<Figure[]> {
  const calls = 2_000_000;
  const seconds = await withIdleSolver("none", calls, (run) =>
    inTurns(7, [
      () => baseline("least-call.mjs", calls),
      () => secondsOf(run),
      () => secondsOf(() => run(join(scratch, "trace.bin"))),
    ]),
  );
  const [least, digest, full] = seconds.map((total) => (1e6 * total) / calls);
  return [
    ratio("an in-process value call / the least such a call can do", digest, least, "µs", { atMost: 1.3 }),
    ratio("the same with a full trace", full, least, "µs", { atMost: 4 }),
  ];
}

export async function sandboxedCalls(): Promise<Figure[]> {
  const calls = 50_000;
  const [node, start] = await withIdleSolver("sandbox", 1, (run) =>
    inTurns(31, [
      () => secondsOf(() => execFileSync(process.execPath, ["-e", "0"], { env: {} })),
      () => secondsOf(run),
    ]),
  );
  const [bare, whole] = await withIdleSolver("sandbox", calls, (run) =>
    inTurns(7, [() => baseline("ping-pong.mjs", calls), () => secondsOf(run)]),
  );
  return [
    ratio(
      "a sandboxed call / a bare ping-pong",
      (1e6 * (whole - start)) / calls,
      (1e6 * bare) / calls,
      "µs",
      { atMost: 1.2 },
    ),
    ratio("a sandboxed run, start to end / node -e 0", 1000 * start, 1000 * node, "ms", { atMost: 1.5 }),
  ];
}
