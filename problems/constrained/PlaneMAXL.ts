import { defineProblem } from "poisk";
import { scaled } from "poisk/solver";
import { largestSize } from "../_shared/distances.ts";
import { objective } from "../_shared/objective.ts";
import { OWN } from "../_shared/sources.ts";
import { filled, signedRamp, vectorOf } from "../_shared/vectors.ts";

export default defineProblem({
  id: "PlaneMAXL",
  suites: ["constrained"],
  description: "max |x_i| on the plane Σ (i/n)·x_i = (n + 1)/2",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  create: (n) => ({
    x0: scaled(3 / n, signedRamp(n)),
    minimizer: filled(n, 1),
    optimalValue: 1,
    ...objective(n, largestSize),
    equalities: [{ a: vectorOf(n, (i) => i / n), b: (n + 1) / 2 }],
  }),
});
