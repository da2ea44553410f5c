// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * An ellipsoid is good enough when it crosses no side, and its centre moves towards no side, by more than this share of its half-width
   */
  accuracy: number;
  /**
   * The polytope keeps at most this many times n + 1 sides
   */
  cutsPerDimension: number;
}
