import fc from "fast-check";
import { addScaled, dot, norm, scaled, subtract } from "poisk/solver";
import { describe, expect, test } from "vitest";
import { Ellipsoid } from "../../plugins/ellipsoid/ellipsoid.ts";
import { Polytope } from "../../plugins/inscribed-ellipsoid/polytope.ts";
import { Polyhedron } from "../../plugins/nelder-mead/polyhedron.ts";
import { Directions } from "../../plugins/orthogonal-descent/directions.ts";
import { fold } from "../../plugins/r-algorithm/fold.ts";
import { DilatedSpace } from "../../plugins/r-algorithm/space.ts";
import { InverseHessian } from "../../plugins/smoothing/inverse-hessian.ts";

const unitVector = (n: number) =>
  fc
    .array(fc.integer({ min: -100, max: 100 }), { minLength: n, maxLength: n })
    .filter((entries) => entries.some(Boolean))
    .map((entries) => scaled(1 / norm(entries), entries));
const unitVectors = fc
  .integer({ min: 1, max: 6 })
  .chain((n) => fc.array(unitVector(n), { minLength: 3, maxLength: 10 }));

describe("the ellipsoid", () => {
  test("keeps a point that no cut excludes", () => {
    const property = fc.property(unitVectors, fc.boolean(), ([point, ...normals], deep) => {
      const ellipsoid = new Ellipsoid(new Float64Array(point.length), 1.01);
      for (const normal of normals) {
        const side = dot(normal, subtract(point, ellipsoid.centre));
        const width = ellipsoid.measure(scaled(side > 0 ? -1 : 1, normal));
        ellipsoid.cut(deep ? (0.9 * Math.abs(side)) / width : 0);
        for (const s of normals) {
          expect(Math.abs(dot(s, subtract(point, ellipsoid.centre)))).toBeLessThan(
            ellipsoid.measure(s) + 1e-12,
          );
        }
      }
    });
    fc.assert(property);
  });

  test("has the textbook's axes after one cut of a ball", () => {
    const ellipsoid = new Ellipsoid(new Float64Array(3), 4);
    ellipsoid.measure(Float64Array.of(0, 0, 7));
    ellipsoid.cut(0);
    expect([...ellipsoid.centre]).toEqual([0, 0, -1]);
    expect(ellipsoid.measure(Float64Array.of(0, 0, 1))).toBeCloseTo(3, 12);
    expect(ellipsoid.measure(Float64Array.of(1, 0, 0))).toBeCloseTo(4 * Math.sqrt(9 / 8), 12);
  });
});

describe("the r-algorithm", () => {
  test.each([
    [1.5, 1, 3, 1.5, 1],
    [3.5, 1, 3, 2.5, -1],
    [5.5, 1, 3, 1.5, 1],
    [7.5, 1, 3, 2.5, -1],
    [0.5, 1, 3, 1.5, -1],
    [-1.5, 1, 3, 2.5, 1],
    [-9, 1, Infinity, 11, -1],
    [9, -Infinity, 1, -7, -1],
    [9, 2, 2, 2, 0],
  ])("folds %d into [%d, %d] at %d with slope %d", (y, lower, upper, x, slope) => {
    expect(fold(y, lower, upper)).toEqual({ x, slope });
  });

  test("descends along −Hg, with H updated as in the unfactored scheme", () => {
    const property = fc.property(unitVectors, ([g, ...differences]) => {
      const space = new DilatedSpace(g.length);
      let H = Array.from(g, (_, i) => g.map((_, j) => Number(i === j)) as Float64Array);
      const timesH = (v: Float64Array) => Float64Array.from(H, (row) => dot(row, v));
      for (const r of differences) {
        const Hr = timesH(r);
        H = H.map((row, i) => addScaled(row, (-(1 - 1 / 4) * Hr[i]) / dot(Hr, r), Hr));
        const direction = space.dilate(space.image(r), 2, space.image(g));
        const Hg = timesH(g);
        expect(norm(addScaled(direction, 1 / Math.sqrt(dot(Hg, g)), Hg))).toBeLessThan(1e-9);
      }
    });
    fc.assert(property);
  });
});

describe("orthogonal descent", () => {
  const v = Float64Array.of(-0.6, 0.8);

  test("turns a direction away from a stored one only at an obtuse angle", () => {
    const [obtuse, acute] = [1, -1].map((sign) => {
      const directions = new Directions(1e-8);
      directions.next(Float64Array.of(sign, 0));
      return [...(directions.next(v) ?? [])];
    });
    expect(obtuse).toEqual([0, 1]);
    expect(acute).toEqual([...v]);
  });

  test("forgets the store when little of a direction is left, but not the equalities", () => {
    const directions = new Directions(0.9);
    directions.next(Float64Array.of(1, 0));
    expect(directions.next(v)).toEqual(v);
    directions.keepForGood();
    expect(directions.next(v)).toBeUndefined();
  });
});

test("the weighted centre of Nelder–Mead leans to the best vertex, whatever is added to f", () => {
  for (const shift of [0, -2, -1000]) {
    const vertices = [0, 1, 2].map((f) => ({ x: Float64Array.of(7 * f), f: f + shift }));
    const centre = new Float64Array(1);
    new Polyhedron(vertices).weightedCentre(centre);
    expect(centre[0]).toBeCloseTo(3, 12);
  }
});

describe("the inscribed ellipsoid", () => {
  test("has its centre at the centroid of a simplex, however often a side is repeated", () => {
    const sizes = fc.array(fc.constantFrom(1e-6, 1e-3, 0.1, 1), { minLength: 1, maxLength: 6 });
    const property = fc.property(sizes, fc.integer({ min: 1, max: 5 }), (edges, copies) => {
      // The simplex x ≥ 0, Σ x_i/edges_i ≤ 1. The copies would move an analytic centre.
      const polytope = new Polytope(new Float64Array(edges.length), 2);
      const cut = (g: Float64Array, limit: number) => {
        polytope.cut(g, dot(g, polytope.centre) - limit);
        expect(polytope.recentre(0.01)).toBe(true);
      };
      for (const i of edges.keys()) cut(new Float64Array(edges.length).with(i, -1), 0);
      for (let k = 0; k < copies; k++)
        cut(
          Float64Array.from(edges, (edge) => 1 / edge),
          1,
        );
      for (const [i, edge] of edges.entries()) {
        expect((polytope.centre[i] / edge) * (edges.length + 1)).toBeCloseTo(1, 1);
      }
    });
    fc.assert(property, { numRuns: 50 });
  });

  test("never bounds the gap below its true value", () => {
    const property = fc.property(unitVectors, ([point, ...normals]) => {
      // Tangents of ‖x − point‖, whose least value is 0, and a record of 0.1.
      const polytope = new Polytope(new Float64Array(point.length), 1.5);
      for (const g of normals.flatMap((normal) => [normal, scaled(-1, normal)])) {
        polytope.cut(g, dot(g, subtract(polytope.centre, point)) - 0.1);
        expect(polytope.recentre(0.3)).toBe(true);
        expect(polytope.gap).toBeGreaterThanOrEqual(0.1 - 1e-12);
      }
      expect(polytope.gap).toBeLessThan(2 * point.length);
    });
    fc.assert(property);
  });

  test("reports an empty polytope", () => {
    const polytope = new Polytope(new Float64Array(2), 1);
    polytope.cut(Float64Array.of(1, 1), 2.1);
    expect(polytope.recentre(0.3)).toBe(false);
  });
});

test("the matrix of smoothing maps each change of the gradient to its step, and stays positive definite", () => {
  const property = fc.property(unitVectors, ([v, ...steps]) => {
    const matrix = new InverseHessian(v.length, 0.5);
    for (const s of steps) {
      const y = s.map((entry, i) => (i + 1) * entry);
      matrix.update(s, y);
      matrix.update(s, scaled(-1, y));
      expect(norm(subtract(matrix.times(y), s))).toBeLessThan(1e-12);
      expect(dot(v, matrix.times(v))).toBeGreaterThan(0);
    }
  });
  fc.assert(property);
});
