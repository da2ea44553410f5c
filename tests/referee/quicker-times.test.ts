import fc from "fast-check";
import { expect, test } from "vitest";
import { CHECKPOINTS, RunState } from "../../harness/referee/run-state.ts";

/** A run whose checkpoints lie so many milliseconds apart. The oracle takes twice the method's time. */
function runWith(steps) {
  const run = new RunState(1, 0);
  let ms = 0;
  for (const [nf, step] of steps.entries()) {
    ms += step;
    const progress = { nf, ng: 0, nc: 0, fError: 1, calls: nf, methodMs: ms, oracleMs: 2 * ms };
    run.draftCheckpoint(progress, Float64Array.of(7));
    run.state[CHECKPOINTS]++;
  }
  return run;
}

test("a delay that only the recorded run met is taken out, also after the other run has ended", () => {
  const run = runWith([1, 50, 1, 1]);
  run.keepQuickerTimes(runWith([2, 1]).checkpoints());
  expect(run.checkpoints()).toEqual(runWith([1, 2, 1, 1]).checkpoints());
});

test("times only fall, stay in order, and are never below both timings", () => {
  const steps = fc.array(fc.nat(100), { maxLength: 8 });
  fc.assert(
    fc.property(steps, steps, (own, others) => {
      const [run, before, other] = [runWith(own), runWith(own).checkpoints(), runWith(others).checkpoints()];
      run.keepQuickerTimes(other);
      const times = run.checkpoints().map(({ methodMs }) => methodMs);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      for (const [i, { methodMs }] of before.entries()) {
        if (i < other.length) expect(times[i]).toBe(Math.min(methodMs, other[i].methodMs));
        else expect(times[i]).toBeLessThanOrEqual(methodMs);
      }
    }),
  );
});
