// Functions of two variables that serve both alone and as the links of chained problems.
import { exp } from "poisk/solver";
import { sign } from "./objective.ts";
import { largest, type Piece } from "./pieces.ts";

/** The second and third pieces of CB2 and CB3. */
export function cbTail(u: number, v: number): [Piece, Piece] {
  const growth = 2 * exp(v - u);
  return [
    { f: (2 - u) * (2 - u) + (2 - v) * (2 - v), g: [2 * (u - 2), 2 * (v - 2)] },
    { f: growth, g: [-growth, growth] },
  ];
}

export function cb3Pieces(u: number, v: number): Piece[] {
  const [second, third] = cbTail(u, v);
  return [{ f: u * u * u * u + v * v, g: [4 * u * u * u, 2 * v] }, second, third];
}

export function cb3(u: number, v: number): Piece {
  return largest(...cb3Pieces(u, v));
}

/** −u − v + max{q, 0}, with q = u² + v² − 1 */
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

export function dem(u: number, v: number): Piece {
  return largest(
    { f: 5 * u + v, g: [5, 1] },
    { f: -5 * u + v, g: [-5, 1] },
    { f: u * u + v * v + 4 * v, g: [2 * u, 2 * v + 4] },
  );
}
