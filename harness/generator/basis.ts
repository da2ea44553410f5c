import { dot, norm, scaled } from "../solver/vector.ts";

/** A vector counts as dependent when less than this share of it lies outside the span. */
const DEPENDENT = 1e-12;

/** Splits v into its coordinates in an orthonormal basis and the rest, which is orthogonal to the basis. */
export function split(v: Float64Array, basis: Float64Array[]): { along: Float64Array; rest: Float64Array } {
  const along = new Float64Array(basis.length);
  const rest = v.slice();
  // The second pass removes what rounding left of the first.
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((unit, k) => {
      const share = dot(rest, unit);
      along[k] += share;
      for (let i = 0; i < rest.length; i++) rest[i] -= share * unit[i];
    });
  }
  return { along, rest };
}

/** An orthonormal basis of the span of the vectors, which may be dependent. */
export function orthonormalBasis(vectors: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const { rest } = split(vector, basis);
    if (norm(rest) > DEPENDENT * norm(vector)) basis.push(scaled(1 / norm(rest), rest));
  }
  return basis;
}
