import { describe, expect, test } from "vitest";
import { RunOver } from "../../harness/referee/ending.ts";
import { setUp } from "./set-up.ts";

/** Lies mu below f, so that a score by the smoothed value would show. */
const data = { smoothed: (x, mu) => ({ f: Math.abs(x[0]) + Math.abs(x[1]) - mu, g: [mu, 0] }) };
const terms = { smoothing: true };

describe("a smoothed call", () => {
  test("is charged to nf and ng, scores by the true f, and is traced with its mu", () => {
    const { referee, close } = setUp({ data, terms });
    expect(referee.smoothed([1, 0], 1)).toEqual({ f: 0, g: Float64Array.of(1, 0) });
    referee.smoothed([0, 0], 2);
    const { target, stop, fault, trace } = close();
    expect([target, stop, fault]).toMatchObject([{ nf: 2, ng: 2 }, { nf: 2, ng: 2, fError: 0 }, undefined]);
    const stream = new Float64Array(Uint8Array.from(trace).buffer);
    expect([...stream]).toEqual([10, 1, 0, 1, 0, 1, 0, 10, 0, 0, 2, -2, 2, 0]);
  });

  test.for([{ nf: 1 }, { ng: 1 }])("is refused past the budget %o", (budget) => {
    const { referee, close } = setUp({ data, terms, budget });
    referee.smoothed([1, 0], 1);
    expect(() => referee.smoothed([0, 0], 1)).toThrow(RunOver);
    expect(close()).toMatchObject({ status: "call-limit", stop: { nf: 1, ng: 1 }, target: null });
  });

  test.for([
    ...[0, -1, Number.NaN, Infinity, "1", undefined].map((mu) => [mu, terms, "mu must be"]),
    [1, {}, 'does not list "smoothing"'],
    [1, { ...terms, valuesOnly: true }, '"uses": "values"'],
  ])("with mu = %s under %o is charged and ends the run", ([mu, terms, message]) => {
    const { referee, close } = setUp({ data, terms });
    expect(() => referee.smoothed([0, 0], mu)).toThrow(message);
    expect(close()).toMatchObject({ status: "invalid-call", stop: { nf: 1, ng: 1 }, target: null });
  });
});
