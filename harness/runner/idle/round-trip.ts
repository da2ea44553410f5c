import { basename } from "node:path";
import { rulesSchema } from "../../contract/config.ts";
import { manifestSchema } from "../../contract/manifest.ts";
import type { RunRecord } from "../../contract/record.ts";
import { FileSet } from "../../staging/snapshot.ts";
import { PoiskError } from "../../util/errors.ts";
import type { RunEnvironment } from "../environment.ts";
import { LocalRunner } from "../pool/local-runner.ts";

// No entrant or problem can have this name.
const IDLE = "(idle)";
const CALLS = 3000;

/** Puts the idle solver on a sphere, and gives a way to have it make some calls at n = 10. */
export async function idleRunner(
  environment: RunEnvironment,
  calls: number,
): Promise<{ run(tracePath?: string): Promise<RunRecord["stop"]>; close(): Promise<void> }> {
  const { workspace } = environment;
  const script = await workspace.stageScript("runner/idle/solver", "esm");
  const files = new FileSet();
  files.add(basename(script), script);
  const manifest = manifestSchema.parse({
    apiVersion: 1,
    name: "idle",
    version: "1",
    entry: basename(script),
  });
  await environment.addSolver({
    name: IDLE,
    manifest,
    options: {},
    snapshot: files.snapshot(),
    isBundled: true,
  });
  environment.problems.set(IDLE, {
    kind: "trusted",
    module: await workspace.stageScript("runner/idle/sphere", "esm"),
  });
  const runner = new LocalRunner(environment, rulesSchema.parse({ budget: { nf: calls } }), IDLE, 1);
  return {
    async run(tracePath) {
      const { record } = await runner.run({
        id: { solver: IDLE, stage: 1, problem: IDLE, n: 10, variant: 0 },
        group: IDLE,
        tracePath,
      });
      if (record.status === "finished") return record.stop;
      throw new PoiskError(
        "runner",
        `Even an idle solver fails under the isolation "${environment.isolation}": ${record.message}`,
      );
    },
    close: () => runner.close(),
  };
}

/** What one call costs a solver behind a pipe, by the referee's clock. It also proves the isolation usable. */
export async function measureRoundTrip(environment: RunEnvironment): Promise<number> {
  const idle = await idleRunner(environment, CALLS);
  try {
    return (await idle.run()).methodSeconds / CALLS;
  } finally {
    await idle.close();
  }
}
