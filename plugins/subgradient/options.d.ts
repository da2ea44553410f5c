// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * The length of the first step, as a share of the radius
   */
  firstStep: number;
  /**
   * Steps shrink by a factor of e in about this many iterations for each variable
   */
  patience: number;
}
