import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RunOver } from "../../harness/referee/ending.ts";
import { setUp } from "./set-up.ts";

describe("counting", () => {
  const call = fc.tuple(fc.constantFrom("value", "subgradient", "evaluate"), fc.integer({ min: -3, max: 3 }));

  test("charges every call, and refuses the first past a budget without charging it", () => {
    const limit = fc.integer({ min: 1, max: 12 });
    fc.assert(
      fc.property(fc.array(call, { maxLength: 30 }), limit, limit, (calls, nf, ng) => {
        const { referee, close } = setUp({ budget: { nf, ng } });
        const expected = { nf: 0, ng: 0 };
        let isOver = false;
        for (const [kind, coordinate] of calls) {
          const next = {
            nf: expected.nf + Number(kind !== "subgradient"),
            ng: expected.ng + Number(kind !== "value"),
          };
          isOver ||= next.nf > nf || next.ng > ng;
          if (isOver) expect(() => referee[kind]([coordinate, 1])).toThrow(RunOver);
          else {
            referee[kind]([coordinate, 1]);
            Object.assign(expected, next);
          }
        }
        expect(close()).toMatchObject({ status: isOver ? "call-limit" : "finished", stop: expected });
      }),
    );
  });

  test("the trace is every call's kind, point and answers, and the digest chains its blocks", () => {
    fc.assert(
      fc.property(
        fc.array(call, { minLength: 1, maxLength: 5 }),
        fc.constantFrom(0, 1, 2048, 4096, 5000),
        (calls, repeats) => {
          const { referee, close } = setUp();
          const doubles = [];
          for (const [kind, coordinate] of Array(repeats).fill(calls).flat()) {
            const answer = referee[kind]([coordinate, 1]);
            const flat = kind === "evaluate" ? [answer.f, ...answer.g] : kind === "value" ? [answer] : answer;
            doubles.push(["value", "subgradient", "evaluate"].indexOf(kind) + 1, coordinate, 1, ...flat);
          }
          const bytes = Buffer.from(Float64Array.from(doubles).buffer);
          let digest = Buffer.alloc(0);
          for (let at = 0; at < Math.max(1, bytes.length); at += 65536) {
            digest = createHash("sha256")
              .update(digest)
              .update(bytes.subarray(at, at + 65536))
              .digest();
          }
          const run = close();
          expect(run.trace.equals(bytes)).toBe(true);
          expect(run.digest).toBe(digest.toString("hex"));
        },
      ),
      { numRuns: 25 },
    );
  });

  test.each([
    [[1, Number.NaN], "x[1] = NaN"],
    [[-Infinity, 1], "x[0] = -Infinity"],
    [[1, "2"], "x[1] = a non-number (string)"],
    [[1, 2, 3], "3 coordinates, not 2"],
    [undefined, "not an array"],
    ["12", "not an array"],
  ])("the point %j is charged and ends the run", (point, message) => {
    const { referee, close } = setUp();
    referee.value([1, 1]);
    expect(() => referee.evaluate(point)).toThrow(message);
    expect(() => referee.value([0, 0])).toThrow(RunOver);
    expect(close()).toMatchObject({
      status: "invalid-call",
      stop: { nf: 2, ng: 1, fError: 2 },
      target: null,
    });
  });

  test("a values-only solver may not ask for a subgradient", () => {
    const { referee, close } = setUp({ terms: { valuesOnly: true } });
    expect(() => referee.subgradient([0, 0])).toThrow('"uses": "values"');
    expect(close()).toMatchObject({ status: "invalid-call", stop: { nf: 0, ng: 1 }, target: null });
  });

  test("a point whose getter calls the oracle cannot get past the budget", () => {
    const { referee, close } = setUp({ budget: { nf: 1 } });
    const point = Object.defineProperty([0, 0], 0, { get: () => referee.value([5, 5]) * 0 });
    expect(() => referee.value(point)).toThrow(RunOver);
    expect(close()).toMatchObject({ status: "call-limit", stop: { nf: 1 }, target: null });
  });

  test("an overflow is an answer, and NaN never leaves the oracle", () => {
    const evaluate = (x) => ({ f: x[0] * x[0] - x[1] * x[1], g: [x[0] * x[0] - x[1] * x[1], 0] });
    const { referee, close } = setUp({ data: { evaluate } });
    expect(referee.value([1e200, 1e200])).toBe(Infinity);
    expect(referee.evaluate([1e200, 1e200])).toEqual({ f: Infinity, g: Float64Array.of(Infinity, 0) });
    expect(close()).toMatchObject({ status: "finished", stop: { fError: Infinity }, target: null });
  });
});

describe("scoring", () => {
  test("the target is the first call within tolerance, a subgradient's too; the run goes on", () => {
    const { referee, close } = setUp();
    referee.evaluate([1, 1]);
    referee.subgradient([1e-4, 0]);
    referee.value([0, 0]);
    referee.value([7, 7]);
    const { target, stop, points } = close();
    expect(target).toMatchObject({ nf: 1, ng: 2, fError: 1e-4, gradientNorm: 1, xError: 1e-4 });
    expect(stop).toMatchObject({ nf: 3, ng: 2, fError: 0, xError: 0 });
    expect(points.checkpoints.map(({ x }) => x[0])).toEqual([1, 1e-4, 0]);
  });

  test("a returned point makes the stop row, but never scores", () => {
    const { referee, close } = setUp();
    referee.value([3, 4]);
    expect(close([0, 0])).toMatchObject({
      stop: { nf: 1, fError: 0 },
      target: null,
      points: { best: [3, 4] },
    });
    expect(setUp().close()).toMatchObject({ stop: { nf: 0, fError: 7, xError: 5 } });
    expect(setUp().close([1])).toMatchObject({ status: "invalid-call", stop: { nf: 0 } });
  });

  test("stopAtTarget ends the run there", () => {
    const { referee, close } = setUp({ terms: { stopAtTarget: true } });
    referee.value([1, 0]);
    expect(() => referee.value([0, 0])).toThrow(RunOver);
    expect(close()).toMatchObject({ status: "target", stop: { nf: 2 }, target: { nf: 2 } });
  });

  test("stopAtTarget does not stop at a value that shows the stated optimum to be wrong", () => {
    const { referee, close } = setUp({ data: { optimalValue: 1 }, terms: { stopAtTarget: true } });
    referee.value([0.5, 0]);
    expect(close()).toMatchObject({ status: "finished", target: null });
  });

  test("of two equal values the first is the best, and nothing counts after the end", () => {
    const { referee, close } = setUp();
    for (const x of [1, -1]) referee.value([x, 0]);
    expect(close().points.final).toEqual([1, 0]);
    expect(() => referee.value([0, 0])).toThrow(RunOver);
  });

  test("each stored accuracy is first reached at a checkpoint", () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: -8, max: 3, noNaN: true }), { minLength: 1, maxLength: 60 }),
        (exponents) => {
          const { referee, close } = setUp();
          const errors = exponents.map((exponent) => referee.value([10 ** exponent, 0]));
          const { checkpoints } = close().points;
          for (const accuracy of [50, 1, 0.2, 1e-4, 5e-7]) {
            const first = checkpoints.find(({ fError }) => fError <= accuracy);
            expect(first?.nf ?? 0).toBe(errors.findIndex((error) => error <= accuracy) + 1);
          }
        },
      ),
    );
  });

  test("a value clearly below a proven optimum is a fault, and below a best-known one is news", () => {
    const [proven, bestKnown] = ["proven", "best-known"].map((optimum) => {
      const { referee, close } = setUp({ data: { optimalValue: 1 }, definition: { optimum } });
      referee.value([1, 0]);
      referee.value([0.5, 0]);
      return close([3, 4]);
    });
    expect(proven).toMatchObject({ target: null, fault: expect.stringContaining("0.500 below") });
    expect(bestKnown).toMatchObject({ target: { nf: 1 }, improvement: 0.5, fault: undefined });
  });

  test("a problem whose subgradient has the wrong length is blamed", () => {
    const { referee, close } = setUp({ data: { evaluate: () => ({ f: 1, g: [1] }) } });
    expect(() => referee.evaluate([1, 1])).toThrow(RunOver);
    expect(close()).toMatchObject({ fault: expect.stringContaining("length 2"), stop: { nf: 0, ng: 0 } });
  });

  test("a problem that throws is blamed, not the solver", () => {
    const evaluate = () => {
      throw new Error("no such piece");
    };
    const { referee, close } = setUp({ data: { evaluate } });
    expect(() => referee.value([1, 1])).toThrow(RunOver);
    expect(close()).toMatchObject({ fault: "the problem failed: no such piece", stop: { nf: 0 } });
  });
});

describe("constraints", () => {
  const data = { minimizer: [1, 0], optimalValue: 1, constraints: [(x) => ({ f: 1 - x[0], g: [-1, 0] })] };

  test("an infeasible point below f* is no win and no fault", () => {
    const { referee, close } = setUp({ data });
    referee.value([0, 0]);
    referee.value([0.5, 0]);
    expect(close()).toMatchObject({
      target: null,
      fault: undefined,
      stop: { fError: -0.5, violation: 0.5, nc: 0 },
    });
  });

  test("any feasible point is better than an infeasible one, and scores within the tolerance", () => {
    const { referee, close } = setUp({ data });
    referee.value([0, 0]);
    referee.value([9, 0]);
    expect(referee.constraints([1 - 5e-7, 0])[0].g).toEqual(Float64Array.of(-1, 0));
    referee.value([0.1, 0]);
    const { target, stop } = close();
    expect(target).toMatchObject({ nf: 2, nc: 1, violation: expect.closeTo(5e-7, 12) });
    expect(stop.fError).toBe(target.fError);
  });

  test("within the tolerance, f may fall below f* by a multiplier times the violation, and no more", () => {
    const [atMultiplier, beyond, infeasible] = [
      [5e3, 5e-7],
      [5e4, 5e-7],
      [5e4, 0.5],
    ].map(([slope, violation]) => {
      const evaluate = (x) => ({ f: 1 + slope * (x[0] - 1), g: [slope, 0] });
      const { referee, close } = setUp({ data: { ...data, evaluate } });
      referee.value([1 - violation, 0]);
      return close();
    });
    expect(atMultiplier).toMatchObject({ fault: undefined, target: { nf: 1 } });
    expect(beyond).toMatchObject({ fault: expect.stringContaining("0.0250 below"), target: null });
    expect(infeasible).toMatchObject({ fault: undefined, target: null });
  });

  test("an infeasible point does not stop a run at its target", () => {
    const { referee, close } = setUp({ data, terms: { stopAtTarget: true } });
    referee.value([0, 1]);
    expect(close()).toMatchObject({ status: "finished", target: null });
  });

  test("their calls are traced with their answers, and a values-only solver may ask for their values", () => {
    const { referee, close } = setUp({ data });
    referee.constraints([3, 0]);
    referee.constraintValues([4, 0]);
    expect(() => referee.constraints([1])).toThrow(RunOver);
    const stream = new Float64Array(Uint8Array.from(close().trace).buffer);
    expect([...stream]).toEqual([5, 3, 0, -2, -1, 0, 4, 4, 0, -3, -5]);
    expect(setUp({ data, terms: { valuesOnly: true } }).referee.constraintValues([3, 0])[0]).toBe(-2);
  });

  test("their calls have a budget of their own", () => {
    const { referee, close } = setUp({ data, budget: { nc: 2 } });
    expect(referee.constraintValues([3, 0])).toEqual(Float64Array.of(-2));
    referee.constraints([3, 0]);
    expect(() => referee.constraintValues([1, 0])).toThrow("nc = 2");
    expect(close()).toMatchObject({ status: "call-limit", stop: { nf: 0, nc: 2 }, target: null });
  });
});
