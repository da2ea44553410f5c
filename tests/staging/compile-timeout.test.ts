import { build } from "esbuild";
import { expect, test, vi } from "vitest";
import { withCompileTimeout } from "../../harness/staging/compile-timeout.ts";

test("a build that never ends is given up, and the next one works", async () => {
  const compile = (plugins) =>
    build({ stdin: { contents: "export const a = 1" }, write: false, logLevel: "silent", plugins });
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  let ended: Promise<void>;
  const begun = new Promise((resolve) => {
    const stall = {
      name: "stall",
      setup: (bundler) => bundler.onStart(() => new Promise(() => resolve(null))),
    };
    const stalled = withCompileTimeout(() => compile([stall]));
    ended = expect(stalled).rejects.toThrow("took over 20 s");
  });
  await begun;
  vi.advanceTimersByTime(20_000);
  vi.useRealTimers();
  await ended;
  expect((await withCompileTimeout(() => compile([]))).outputFiles[0].text).toContain("a = 1");
});
