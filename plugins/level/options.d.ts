// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * Where the level lies between the model's minimum (0) and the record (1)
   */
  fraction: number;
  /**
   * Start each LP and QP from the last one's solution; false solves each from scratch
   */
  warmStart: boolean;
}
