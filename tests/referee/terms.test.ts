import { expect, test } from "vitest";
import { manifestSchema } from "../../harness/contract/manifest.ts";
import { startMessageFor, unsupportedReason } from "../../harness/referee/terms.ts";
import { setUp } from "./set-up.ts";

const manifest = (keys = {}) =>
  manifestSchema.parse({ apiVersion: 1, name: "s", version: "1", entry: "solver.js", ...keys });

test("a solver is told only the hints that it needs, in arrays of its own", () => {
  const { problem, budget } = setUp();
  const plain = startMessageFor(problem, manifest(), budget);
  expect(plain.data).toEqual({ n: 2, m: 0, equalities: [], inequalities: [] });
  expect(plain.x0).not.toBe(problem.x0);
  const hinted = startMessageFor(problem, manifest({ needs: ["radius", "optimalValue"] }), budget);
  expect(hinted.data).toMatchObject({ radius: 8, optimalValue: 0 });
});

test("a solver takes an instance up to its largest dimension, if the instance has what it needs", () => {
  const { problem } = setUp();
  const keys = [{ maxDimension: 2 }, { maxDimension: 1 }, { needs: ["smoothing"] }];
  expect(keys.map((own) => unsupportedReason(manifest(own), problem))).toEqual([
    undefined,
    "takes at most n = 1",
    "needs a smoothed form of the problem",
  ]);
});
