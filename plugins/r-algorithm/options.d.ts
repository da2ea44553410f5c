export interface Options {
  dilation: number;
  initialStep: number;
  stepGrowth: number;
  stepShrink: number;
}
