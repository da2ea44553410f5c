import fc from "fast-check";
import { expect, test } from "vitest";
import { cos, exp, log, norm, pow, sin } from "../../harness/solver/index.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const expectNear = (actual, expected, relative) => {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(relative * Math.abs(expected));
};

test.each([
  ["exp", exp, between(-700, 709)],
  ["log", log, between(5e-324, Number.MAX_VALUE)],
  ["sin", sin, between(-1e4, 1e4)],
  ["cos", cos, between(-1e4, 1e4)],
])("%s is within a few roundings of Math's", (name, own, inputs) => {
  fc.assert(
    fc.property(inputs, (x) => expectNear(own(x), Math[name](x), 1e-15)),
    { numRuns: 2000 },
  );
});

test("pow is exact on small whole powers, and close elsewhere", () => {
  expect([pow(-3, 3), pow(2, -10), pow(0, 0), pow(0, 2.5)]).toEqual([-27, 1 / 1024, 1, 0]);
  fc.assert(fc.property(between(1e-3, 1e3), between(-9, 9), (x, y) => expectNear(pow(x, y), x ** y, 1e-13)));
});

test("the edges are those of Math", () => {
  expect([exp(710), exp(-800), exp(Number.NaN), log(0), log(-1), log(Infinity), sin(Infinity)]).toEqual([
    Infinity,
    0,
    Number.NaN,
    -Infinity,
    Number.NaN,
    Infinity,
    Number.NaN,
  ]);
});

test("norm survives squares that overflow or vanish", () => {
  for (const scale of [1e-200, 1, 1e200]) expectNear(norm([3 * scale, -4 * scale]), 5 * scale, 1e-15);
});
