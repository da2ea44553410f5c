// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * plain: the mean of all vertices but the worst; weighted: better vertices weigh more
   */
  centre: "plain" | "weighted";
  /**
   * Vertices beyond the n + 1 of a simplex
   */
  extraVertices: number;
  /**
   * The edge of the first polyhedron
   */
  initialStep: number;
  /**
   * The coefficient α
   */
  reflection: number;
  /**
   * The coefficient γ
   */
  expansion: number;
  /**
   * The coefficient β
   */
  contraction: number;
  /**
   * The coefficient δ
   */
  reduction: number;
  /**
   * How many times at most to rebuild a collapsed polyhedron around its best vertex
   */
  restarts: number;
}
