// Functions of two variables that serve both alone and as the links of chained problems.
import { exp } from "poisk/solver";
import { sign } from "./objective.ts";
import { largest, type Maximum, type Piece } from "./pieces.ts";

export function quartic(u: number, v: number): Piece {
  return { f: u * u * u * u + v * v, g: [4 * u * u * u, 2 * v] };
}

export function bowl(u: number, v: number): Piece {
  return { f: (2 - u) * (2 - u) + (2 - v) * (2 - v), g: [2 * (u - 2), 2 * (v - 2)] };
}

export function growth(u: number, v: number): Piece {
  const f = 2 * exp(v - u);
  return { f, g: [-f, f] };
}

export function cb3(u: number, v: number, maximum: Maximum = largest): Piece {
  return maximum(quartic(u, v), bowl(u, v), growth(u, v));
}

/** q = u² + v² − 1 */
export function circle(u: number, v: number): Piece {
  return { f: u * u + v * v - 1, g: [2 * u, 2 * v] };
}

/** −u − v + max{q, 0} */
export function lq(u: number, v: number): Piece {
  const q = u * u + v * v - 1;
  return largest({ f: -u - v + q, g: [2 * u - 1, 2 * v - 1] }, { f: -u - v, g: [-1, -1] });
}

/** −u + 2q + 1.75·|q| */
export function mifflin2(u: number, v: number): Piece {
  const q = u * u + v * v - 1;
  const weight = 2 + 1.75 * sign(q);
  return { f: -u + weight * q, g: [2 * weight * u - 1, 2 * weight * v] };
}

export function dem(u: number, v: number, maximum: Maximum = largest): Piece {
  return maximum(
    { f: 5 * u + v, g: [5, 1] },
    { f: -5 * u + v, g: [-5, 1] },
    { f: u * u + v * v + 4 * v, g: [2 * u, 2 * v + 4] },
  );
}

/** v + side·r, with r = u² + (v − 1)² − 1. The larger of the two sides, 1 and −1, is v + |r|. */
export function crescentSide(u: number, v: number, side: number): Piece {
  return { f: v + side * (u * u + v * (v - 2)), g: [2 * side * u, 1 + 2 * side * (v - 1)] };
}

export function crescent(u: number, v: number): Piece {
  return largest(crescentSide(u, v, 1), crescentSide(u, v, -1));
}
