import { defineProblem } from "poisk";
import { objective } from "../_shared/objective.ts";
import { LUKSAN_VLCEK } from "../_shared/sources.ts";

const POINTS = 6;
const ANCHORS = [
  [0, 2],
  [2, 3],
  [3, -1],
  [4, -0.5],
  [5, 2],
  [6, 2],
  [5.5, -1],
];

/** From the free point z_j = (x_j, x_{j+6}) to a fixed point, or to another free one. */
const EDGES: { weight: number; from: number; to: number[] | number }[] = [
  { weight: 1, from: 0, to: [0, 0] },
  { weight: 1, from: POINTS - 1, to: ANCHORS[POINTS] },
  ...[2, 1, 1, 5, 1, 1].map((weight, from) => ({ weight, from, to: ANCHORS[from] })),
  ...[1, 1, 2, 3, 2].map((weight, from) => ({ weight, from, to: from + 1 })),
];

/** Each point is the centre of the one before it, its own anchor and the next. */
function start(): number[] {
  return [0, 1].flatMap((axis) => {
    let previous = 0;
    return ANCHORS.slice(1).map((next, j) => {
      previous = (previous + ANCHORS[j][axis] + next[axis]) / 3;
      return previous;
    });
  });
}

export default defineProblem({
  id: "Steiner2",
  suites: ["classic"],
  description: "The cheapest network through six free points in the plane",
  source: LUKSAN_VLCEK,
  convex: true,
  optimum: "proven",
  dimension: 12,
  create: (n) => ({
    x0: start(),
    // Computed by Newton's method: z₁ lies on its anchor, and z₃ … z₆ all on the fourth.
    minimizer: [0, 1.7276944740309188, 4, 4, 4, 4, 2, 2.281322954753341, -0.5, -0.5, -0.5, -0.5],
    optimalValue: 16.703837553679037,
    ...objective(n, (x, g) => {
      let f = 0;
      for (const { weight, from, to } of EDGES) {
        const free = typeof to === "number";
        const du = x[from] - (free ? x[to] : to[0]);
        const dv = x[from + POINTS] - (free ? x[to + POINTS] : to[1]);
        const length = Math.sqrt(du * du + dv * dv);
        f += weight * length;
        if (!g || length === 0) continue;
        g[from] += (weight * du) / length;
        g[from + POINTS] += (weight * dv) / length;
        if (!free) continue;
        g[to] -= (weight * du) / length;
        g[to + POINTS] -= (weight * dv) / length;
      }
      return f;
    }),
  }),
});
