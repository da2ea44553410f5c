import { defineProblem } from "poisk";
import { PLANTED_MIN_DIMENSION, planted } from "../_shared/planted.ts";
import { OWN } from "../_shared/sources.ts";

export default defineProblem({
  id: "PlantedAll",
  suites: ["constrained"],
  description: "A kinked quadratic built round a chosen minimizer, with every kind of constraint",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: PLANTED_MIN_DIMENSION,
  create: (n) => planted(n, "bounds", "equalities", "inequalities", "balls"),
});
