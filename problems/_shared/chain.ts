import type { Formula } from "./objective.ts";
import type { Piece } from "./pieces.ts";
import { vectorOf } from "./vectors.ts";

/** Σ link(x_i, x_{i+1}) over i < n. */
export function chain(link: (u: number, v: number) => Piece): Formula {
  return (x, g) => {
    let sum = 0;
    for (let i = 0; i + 1 < x.length; i++) {
      const piece = link(x[i], x[i + 1]);
      sum += piece.f;
      if (g) {
        g[i] += piece.g[0];
        g[i + 1] += piece.g[1];
      }
    }
    return sum;
  };
}

export function alternating(n: number, odd: number, even: number): Float64Array {
  return vectorOf(n, (i) => (i % 2 === 1 ? odd : even));
}
