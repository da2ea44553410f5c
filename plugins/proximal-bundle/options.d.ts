// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * The most cuts kept; never more than 2n + 10 are
   */
  bundleSize: number;
  /**
   * The share of the predicted decrease that makes a step serious
   */
  descent: number;
  /**
   * A decrease below this share of the tolerance counts as none
   */
  precision: number;
}
