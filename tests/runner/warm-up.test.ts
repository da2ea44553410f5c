import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { auditContest } from "../../harness/index.ts";
import { fingerprints, folderWith, holdIn, linesOf } from "../support/harness.ts";

/** It notes each instance that is made, and its answers depend on how often that instance was asked. */
const problem = (notes) => `import { appendFileSync } from "node:fs";
export default { id: "Counting", dimension: 1,
  create() {
    appendFileSync(${JSON.stringify(notes)}, "made\\n");
    let calls = 0;
    const evaluate = ([x]) => ({ f: Math.abs(x), g: [Math.sign(x) * (1 + 1e-3 * calls++)] });
    return { x0: [2], minimizer: [0], optimalValue: 0, evaluate };
  } };`;

async function hold(skips) {
  vi.stubEnv("POISK_NO_WARM_UP", skips);
  const notes = join(folderWith(), "notes");
  const held = await holdIn(folderWith({ "problems/Counting.js": problem(notes) }), {
    solvers: ["builtin:bfgs", "builtin:r-algorithm"],
    problems: ["Counting"],
    generator: { variants: 2 },
  });
  return { ...held, instances: linesOf(notes).length };
}

test("the warm-up uses instances of its own, and changes no count or digest", async () => {
  const [warm, cold] = [await hold(""), await hold("1")];
  expect(warm.instances).toBeGreaterThan(cold.instances + warm.runs.length);
  expect(fingerprints(warm.runs)).toEqual(fingerprints(cold.runs));
});

test("the quickest of several timings still makes a folder that passes its audit", async () => {
  vi.stubEnv("POISK_NO_WARM_UP", "");
  const config = { solvers: ["builtin:bfgs"], problems: ["CB2", "MAXQ", "BoxDEM"], stopAtTarget: true };
  const { directory } = await holdIn(folderWith(), config);
  expect((await auditContest(directory, { rerun: true })).findings).toEqual([]);
});

test("a delay that only the recorded run meets is not in its time to the target", async () => {
  vi.stubEnv("POISK_NO_WARM_UP", "");
  const out = join(folderWith(), "out");
  // Only the recorded run has a trace file.
  const source = `import { existsSync } from "node:fs";
  export default { id: "P", dimension: 1, create() {
    let calls = 0;
    const evaluate = ([x]) => {
      if (calls++ === 0 && existsSync(${JSON.stringify(join(out, "traces"))}))
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
      return { f: Math.abs(x), g: [Math.sign(x)] };
    };
    return { x0: [2], minimizer: [0], optimalValue: 0, evaluate };
  } };`;
  const config = { solvers: ["builtin:bfgs"], problems: ["P"], trace: "full" } as const;
  const [{ target, stop }] = (await holdIn(folderWith({ "problems/P.js": source }), config, { out })).runs;
  expect(target.seconds).toBeLessThan(stop.seconds / 2);
});
