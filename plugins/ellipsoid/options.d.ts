export interface Options {
  cuts: "central" | "deep";
}
