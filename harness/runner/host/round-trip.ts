import { basename } from "node:path";
import { rulesSchema } from "../../contract/config.ts";
import { PoiskError } from "../../contract/errors.ts";
import { manifestSchema } from "../../contract/manifest.ts";
import type { RunRecord } from "../../contract/record.ts";
import { FileSet } from "../../staging/snapshot.ts";
import { LocalRunner } from "./local.ts";
import type { Venue } from "./venue.ts";

// No entrant or problem can have this name.
const IDLE = "(idle)";
const CALLS = 3000;

/** Seats the idle solver on a sphere, and gives a way to have it make some calls at n = 10. */
export async function idleRunner(
  venue: Venue,
  calls: number,
): Promise<{ run(tracePath?: string): Promise<RunRecord["stop"]>; close(): Promise<void> }> {
  const { workspace } = venue;
  const script = await workspace.stageScript("runner/idle/solver", "esm");
  const files = new FileSet();
  files.add(basename(script), script);
  const manifest = manifestSchema.parse({
    apiVersion: 1,
    name: "idle",
    version: "1",
    entry: basename(script),
  });
  await venue.admitSolver({ name: IDLE, manifest, options: {}, snapshot: files.snapshot(), isBundled: true });
  venue.problems.set(IDLE, {
    kind: "trusted",
    module: await workspace.stageScript("runner/idle/sphere", "esm"),
  });
  const runner = new LocalRunner(venue, rulesSchema.parse({ budget: { nf: calls } }), IDLE, 1);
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
        `Even an idle solver fails under the isolation "${venue.isolation}": ${record.message}`,
      );
    },
    close: () => runner.close(),
  };
}

/** What one call costs a solver behind a pipe, by the referee's clock. It also proves the isolation usable. */
export async function measureRoundTrip(venue: Venue): Promise<number> {
  const idle = await idleRunner(venue, CALLS);
  try {
    return (await idle.run()).methodSeconds / CALLS;
  } finally {
    await idle.close();
  }
}
