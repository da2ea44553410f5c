import { defineProblem } from "poisk";
import { addScaled, scaled } from "poisk/solver";
import { PLANTED_MIN_DIMENSION, planted } from "../_shared/planted.ts";
import { OWN } from "../_shared/sources.ts";

export default defineProblem({
  id: "PlantedPlanes",
  suites: ["constrained"],
  description: "A kinked quadratic built round a chosen minimizer, with dependent equalities",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: "any",
  minDimension: PLANTED_MIN_DIMENSION,
  create: (n) => {
    const data = planted(n, "equalities");
    const rows = data.equalities ?? [];
    const [first, last] = [rows[0], rows[rows.length - 1]];
    const doubled = { a: scaled(2, first.a), b: 2 * first.b };
    const combined = { a: addScaled(first.a, -0.5, last.a), b: first.b - 0.5 * last.b };
    return { ...data, equalities: [doubled, ...rows, combined] };
  },
});
