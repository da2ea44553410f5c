/** A 0-1 knapsack with whole weights, for any profits. It is solved exactly, by dynamic programming. */
export class Knapsack {
  readonly #weights: Int32Array;
  readonly #capacity: number;
  /** Row j, entry c: the most profit from the first j items within the weight c. */
  readonly #table: Float64Array;

  constructor(weights: Int32Array, capacity: number) {
    this.#weights = weights;
    this.#capacity = capacity;
    this.#table = new Float64Array((weights.length + 1) * (capacity + 1));
  }

  /** Writes a best choice into `chosen`: 1 for an item that is packed, 0 for the others. */
  solve(profits: Float64Array, chosen: Float64Array): void {
    const weights = this.#weights;
    const table = this.#table;
    const width = this.#capacity + 1;
    for (let j = 0, row = 0; j < weights.length; j++, row += width) {
      const profit = profits[j];
      const weight = weights[j];
      const fitsFrom = profit > 0 ? row + Math.min(weight, width) : row + width;
      let k = row;
      for (; k < fitsFrom; k++) table[k + width] = table[k];
      for (; k < row + width; k++) table[k + width] = Math.max(table[k], table[k - weight] + profit);
    }
    for (let j = weights.length - 1, k = table.length - 1; j >= 0; j--) {
      const isPacked = table[k] > table[k - width];
      chosen[j] = Number(isPacked);
      k -= isPacked ? width + weights[j] : width;
    }
  }
}
