export interface Options {
  centre: "plain" | "weighted";
  extraVertices: number;
  initialStep: number;
  reflection: number;
  expansion: number;
  contraction: number;
  reduction: number;
  restarts: number;
}
