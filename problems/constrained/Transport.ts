import { defineProblem } from "poisk";
import { dot } from "poisk/solver";
import { OWN } from "../_shared/sources.ts";
import { filled, vectorOf } from "../_shared/vectors.ts";

const SUPPLIES = [3, 5, 4];
const DEMANDS = [2, 3, 4, 3];
/** Four to a depot, as are the variables. */
const COSTS = [0.2, 0.6, 0.3, 0.7, 0.5, 0.2, 0.6, 0.4, 0.7, 0.6, 0.3, 0.5];

export default defineProblem({
  id: "Transport",
  suites: ["constrained"],
  description:
    "The cheapest shipments from 3 depots to 4 shops; each of the 7 balances follows from the others",
  source: OWN,
  convex: true,
  optimum: "proven",
  dimension: 12,
  create: (n) => ({
    x0: filled(n, 0.5),
    minimizer: [2, 0, 1, 0, 0, 3, 0, 2, 0, 0, 3, 1],
    optimalValue: 3.5,
    evaluate: (x) => ({ f: dot(COSTS, x), g: COSTS }),
    bounds: { lower: filled(n, 0), upper: filled(n, Infinity) },
    equalities: [
      ...SUPPLIES.map((b, depot) => ({
        a: vectorOf(n, (i) => Number(Math.floor((i - 1) / 4) === depot)),
        b,
      })),
      ...DEMANDS.map((b, shop) => ({ a: vectorOf(n, (i) => Number((i - 1) % 4 === shop)), b })),
    ],
  }),
});
