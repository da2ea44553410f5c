// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * Each step is shorter by this share over n
   */
  decay: number;
}
