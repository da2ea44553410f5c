import { expect, test } from "vitest";
import { collapses, costTrend, pairwiseWins } from "../../harness/ranking/comparisons.ts";
import { dataProfiles, performanceProfiles } from "../../harness/ranking/profiles.ts";

// A and B tie on the first instance, and nobody solves the last.
const COSTS = [
  [10, 30, null, null],
  [10, 60, 50, null],
  [40, 120, 200, null],
  [null, null, null, null],
];

test("performance profiles count a tie for both, and a failure at no ratio", () => {
  // Ratios: 1, 1, ∞; 1, 2, 1; 4, 4, 4.
  expect(performanceProfiles(COSTS)).toEqual([
    [[1, 0.5]],
    [
      [1, 0.5],
      [2, 0.75],
    ],
    [[4, 0.75]],
    [],
  ]);
});

test("a cost of zero has ratio 1, and leaves any other cost no finite ratio", () => {
  expect(performanceProfiles([[0], [3]])).toEqual([[[1, 1]], []]);
});

test("data profiles measure in units of n + 1", () => {
  // Units of 2, 6, 10 and 3 calls: 5, 5, ∞; 5, 10, 5; 20, 20, 20.
  expect(dataProfiles(COSTS, [1, 5, 9, 2])).toEqual([
    [[5, 0.5]],
    [
      [5, 0.5],
      [10, 0.75],
    ],
    [[20, 0.75]],
    [],
  ]);
});

test("a tie or a double failure is nobody's win", () => {
  expect(pairwiseWins(COSTS)).toEqual([
    [0, 1, 2, 2],
    [1, 0, 3, 3],
    [1, 0, 0, 3],
    [0, 0, 0, 0],
  ]);
});

test("a trend is the median over the solved instances at each x", () => {
  expect(costTrend([9, 2, 100, null, 4, 10, 7, null], [10, 10, 10, 10, 5, 5, undefined, 50])).toEqual([
    { x: 5, median: 7, solved: 2, total: 2 },
    { x: 10, median: 9, solved: 3, total: 4 },
  ]);
});

test.for([
  [1, 0, true],
  [0.8, 0.4, true],
  [0.3, 0.2, false],
  [0.05, 0, false],
  [0, 0, false],
] as const)("reliability going from %d to %d is a collapse: %s", ([one, two, expected]) =>
  expect(collapses(one, two)).toBe(expected),
);
