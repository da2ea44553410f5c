import { orOverflow } from "./objective.ts";

/** A smooth function's value and gradient at one point. */
export interface Piece {
  f: number;
  g: number[];
}

/** The maximum of pieces, exact or smoothed. */
export type Maximum = (...pieces: Piece[]) => Piece;

/** The first of the largest pieces. */
export function largest(...pieces: Piece[]): Piece {
  let top = pieces[0];
  for (const piece of pieces) if (piece.f > top.f || Number.isNaN(piece.f)) top = piece;
  return { f: orOverflow(top.f), g: top.g };
}

/** a + weight·b */
export function plus(a: Piece, weight: number, b: Piece): Piece {
  return { f: orOverflow(a.f + weight * b.f), g: a.g.map((slope, i) => slope + weight * b.g[i]) };
}
