// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * Forget the stored directions at the first new record after this many steps per dimension
   */
  period: number;
  /**
   * Forget the stored directions when less than this share of a new one is orthogonal to them
   */
  restoration: number;
  /**
   * Stop after this many steps per dimension that did not lower the error, with no new record between them
   */
  patience: number;
}
