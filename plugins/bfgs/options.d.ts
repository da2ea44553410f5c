// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * The share of the predicted decrease that a step must achieve
   */
  armijo: number;
  /**
   * The share of the initial slope that may remain after a step
   */
  wolfe: number;
  /**
   * The method starts afresh after this many times n + 5 iterations
   */
  cycle: number;
  /**
   * A decrease below this share of the tolerance counts as none
   */
  precision: number;
}
