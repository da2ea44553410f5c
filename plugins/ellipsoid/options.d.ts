// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * central: every cut passes through the centre; deep: it moves in by the violation, or by the excess over the record
   */
  cuts: "central" | "deep";
}
