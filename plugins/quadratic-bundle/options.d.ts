// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * The most directions of curvature that one cut learns; 0 keeps every cut linear
   */
  rank: number;
  /**
   * The factor by which the space is dilated across a valley, and more if the bundle is smaller than n; 1 keeps it Euclidean
   */
  dilation: number;
  /**
   * The bundle keeps this many samples divided by n, but at least 4 and at most 2n + 10
   */
  storage: number;
  /**
   * How many other starts are tried after f has shown that it is not convex
   */
  restarts: number;
  /**
   * A decrease below this share of the tolerance counts as none
   */
  precision: number;
}
