// Generated from manifest.json by `poisk types`. Do not edit.

export interface Options {
  /**
   * The factor γ by which each iteration dilates the space
   */
  dilation: number;
  /**
   * The length h of the first step
   */
  initialStep: number;
  /**
   * The factor q₁ on the step at every second trial of a line search
   */
  stepGrowth: number;
  /**
   * The factor q₀ on the step where one trial was enough
   */
  stepShrink: number;
}
