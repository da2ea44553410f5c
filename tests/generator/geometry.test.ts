import { expect, test } from "vitest";
import { distanceToMinimizers, radiusHint, violation } from "../../harness/generator/geometry.ts";
import { instantiate } from "../../harness/generator/instance.ts";
import { addScaled, norm } from "../../harness/solver/vector.ts";
import { instance, variantOf } from "../problems/bundled.ts";
import { corner } from "./samples.ts";

test("the distance leaves out flat directions, dependent ones included", () => {
  const x = Float64Array.of(4, 5, 13);
  expect(distanceToMinimizers(instantiate(corner(), 3), x)).toBe(13);
  const flatDirections = [
    [1, 1, 0],
    [2, 2, 0],
    [0, 0, 0],
    [0, 3, 0],
  ];
  expect(distanceToMinimizers(instantiate(corner({ flatDirections }), 3), x)).toBeCloseTo(12, 13);
});

test.each([1, 2])("flat directions stay flat in variant %i", (variant) => {
  const problem = variantOf(instance("GOFN", 10), variant, "flat");
  const [flat] = problem.flatDirections;
  const x = addScaled(problem.minimizer, 7 / norm(flat), flat);
  expect(problem.value(x)).toBeCloseTo(problem.optimalValue, 10);
  expect(distanceToMinimizers(problem, x)).toBeLessThan(1e-13);
});

test.each([
  [0, 1],
  [0.8, 1],
  [0.81, 2],
  [3.2, 4],
  [100, 128],
  [0.1, 0.125],
  [0.001, 1 / 512],
])("a start at distance %d has the radius %d", (distance, radius) => {
  expect(radiusHint(instantiate(corner({ x0: [distance], minimizer: [0] }), 1))).toBe(radius);
});

test.each([
  [{}, 0],
  [{ bounds: { lower: [2.5, -Infinity], upper: [Infinity, 3] } }, 0.5],
  [{ bounds: { lower: [0, 0], upper: [9, 1] } }, 2],
  [{ equalities: [{ a: [1, 1], b: 8 }] }, 3],
  [{ inequalities: [{ a: [1, 1], b: 8 }] }, 0],
  [{ inequalities: [{ a: [1, 1], b: 1 }], constraints: [() => ({ f: 2, g: [0, 0] })] }, 4],
  [{ constraints: [() => ({ f: -1, g: [0, 0] }), () => ({ f: 6, g: [0, 0] })] }, 6],
  [{ constraints: [() => ({ f: Number.NaN, g: [0, 0] }), () => ({ f: 6, g: [0, 0] })] }, Infinity],
])("the violation of %j at (2, 3) is %d", (constraints, expected) => {
  expect(violation(instantiate(corner(constraints), 2), Float64Array.of(2, 3))).toBe(expected);
});
