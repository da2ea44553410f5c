import { expect, test, vi } from "vitest";
import { RunOver } from "../../harness/referee/ending.ts";
import { secondsOfCalls } from "../../harness/runner/idle/costs.ts";
import { setUp } from "./set-up.ts";

// Time passes only where a test says so.
const wall = vi.hoisted(() => ({ ms: 1 }));
vi.mock("node:perf_hooks", () => ({ performance: { now: () => wall.ms } }));
const pass = (ms) => {
  wall.ms += ms;
};
const takes = (ms, answer) => (x) => {
  pass(ms);
  return answer(x);
};
const pair = (x) => ({ f: Math.abs(x[0]), g: [1, 0] });
const times = (seconds, methodSeconds) => ({
  seconds: expect.closeTo(seconds, 9),
  methodSeconds: expect.closeTo(methodSeconds, 9),
});

test.for([1, 1000])(
  "a run is charged the method's time and the oracle's, but not the referee's (%s ms)",
  (ms) => {
    // The referee asks the constraint for its own sake after a value, and the value after a constraint.
    const constraints = [takes(3 * ms, () => ({ f: -1, g: [0, 0] }))];
    const { referee, close } = setUp({ data: { evaluate: takes(2 * ms, pair), constraints } });
    pass(ms);
    referee.evaluate([1, 0]);
    pass(ms);
    referee.constraintValues([0, 0]);
    pass(ms);
    const { target, stop } = close();
    expect(target).toMatchObject(times(0.007 * ms, 0.002 * ms));
    expect(stop).toMatchObject(times(0.008 * ms, 0.003 * ms));
  },
);

test("hashing and writing the trace are not charged", () => {
  const { referee, close } = setUp({ budget: { seconds: 1 }, onBlock: () => pass(5000) });
  for (let call = 0; call < 5000; call++) referee.value([1, 0]);
  expect(close()).toMatchObject({ status: "finished", stop: times(0, 0) });
});

test.for(["calls", "returns"])("a solver that %s after its time gains nothing by it", (late) => {
  const { referee, close } = setUp({ budget: { seconds: 1 } });
  pass(999);
  referee.value([1, 0]);
  pass(2);
  if (late === "calls") expect(() => referee.value([0, 0])).toThrow(RunOver);
  expect(close([0, 0])).toMatchObject({
    status: "time-limit",
    target: null,
    stop: { nf: 1, fError: 1, ...times(1.001, 1.001) },
  });
});

test("only what the meter charges counts, for the budget and for every checkpoint", () => {
  const charge = ({ methodMs, oracleMs }) => ({ methodMs: methodMs / 10, oracleMs: oracleMs / 5 });
  const meter = { start() {}, charge };
  const { referee, close } = setUp({ meter, budget: { seconds: 1 }, data: { evaluate: takes(5, pair) } });
  pass(5000);
  referee.value([1, 0]);
  pass(10);
  referee.value([0, 0]);
  pass(1000);
  const { status, target, stop } = close();
  expect([status, target, stop]).toMatchObject(["finished", times(0.503, 0.501), times(0.603, 0.601)]);
});

test("the cost of reaching the referee is taken out of the method's time, but never all of it", () => {
  const [cheap, costly] = [0.001, 1].map((each) => {
    const { referee, close } = setUp({ callSeconds: (calls) => each * calls });
    for (const x of [2, 1, 0, 1, 2]) {
      pass(10);
      referee.evaluate([x, 0]);
    }
    return close();
  });
  expect(cheap).toMatchObject({ target: times(0.03, 0.028), stop: times(0.05, 0.045) });
  expect(costly.stop).toMatchObject(times(0.05, 0.005));
});

test("the cost of calls follows the measured points, and the last two of them beyond", () => {
  const callCosts = [
    { calls: 10, seconds: 5 },
    { calls: 20, seconds: 6 },
  ];
  expect([0, 4, 10, 15, 120].map((calls) => secondsOfCalls({ callCosts }, calls))).toEqual([
    0, 2, 5, 5.5, 16,
  ]);
  expect(secondsOfCalls({ callCosts: [] }, 9)).toBe(0);
});
