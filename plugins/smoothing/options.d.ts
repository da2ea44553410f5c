// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * After each round, mu is multiplied by this
   */
  shrink: number;
  /**
   * The last mu, as a share of the tolerance
   */
  precision: number;
}
