/** What the harness asks of a isolated problem. `part` is a functional constraint's number, or else the objective. */
export type ProblemRequest =
  | { type: "describe" }
  | { type: "create"; n: number }
  | { type: "evaluate"; n: number; x: Float64Array; part?: number };
