import { cos, exp, log, sin } from "poisk/solver";
import { type Matrix, rowsOf } from "../../_shared/matrices.ts";
import { vectorOf } from "../../_shared/vectors.ts";

/** The random numbers of one problem in n variables. The order of the calls fixes the problem. */
export class Draws {
  readonly n: number;
  readonly #random: () => number;
  #spareNormal: number | undefined;

  constructor(n: number, random: () => number) {
    this.n = n;
    this.#random = random;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.#random();
  }

  logUniform(low: number, high: number): number {
    return low * exp(this.#random() * log(high / low));
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.#random() * (high - low + 1));
  }

  oneOf<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** N(0, 1) by Box and Muller's method, which makes two at a time. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    const radius = Math.sqrt(-2 * log(1 - this.#random()));
    const angle = this.uniform(0, 2 * Math.PI);
    this.#spareNormal = radius * sin(angle);
    return radius * cos(angle);
  }

  /** A normal vector whose length is near `length`. It is written into `vector`, if that is given. */
  vector(length = 1, vector: Float64Array = new Float64Array(this.n)): Float64Array {
    const deviation = length / Math.sqrt(vector.length);
    for (let i = 0; i < vector.length; i++) vector[i] = deviation * this.normal();
    return vector;
  }

  /** `count` normal rows; row i has a length near `lengthOf(i)`. */
  matrix(count: number, lengthOf: (i: number) => number): Matrix {
    const matrix = { entries: new Float64Array(count * this.n), stride: this.n };
    for (const [i, row] of rowsOf(matrix).entries()) this.vector(lengthOf(i), row);
    return matrix;
  }

  /** The length of an ordinary row. Rows differ up to tenfold, so that no piece is like another. */
  slopeLength(): number {
    return this.logUniform(0.3, 3);
  }

  /** Positive numbers that sum to 1. None is below a tenth of another, so every one of them matters. */
  weights(count: number): Float64Array {
    const weights = vectorOf(count, () => this.logUniform(0.1, 1));
    const sum = weights.reduce((total, weight) => total + weight, 0);
    return weights.map((weight) => weight / sum);
  }
}
