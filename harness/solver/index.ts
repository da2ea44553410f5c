export type {
  Bounds,
  Budget,
  Context,
  Evaluation,
  FinalPoint,
  LinearRow,
  Oracle,
  Solve,
} from "../contract/solver.ts";
export { cos, exp, log, pow, sin } from "./math.ts";
export { addScaled, distance, dot, norm, scaled, subtract } from "./vector.ts";
