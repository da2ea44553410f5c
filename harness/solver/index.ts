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
export { aggregate, type BundleCut, localityMeasure } from "./bundle-cut.ts";
export { addMultiple } from "./in-place.ts";
export { cos, exp, log, pow, sin } from "./math.ts";
export { type Cut, ProximalProgram, type ProximalStep } from "./proximal-step.ts";
export { addScaled, distance, dot, norm, scaled, subtract } from "./vector.ts";
