import type { Budget, Context, Oracle } from "poisk/solver";
import type { Options } from "./options.d.ts";
import { Polyhedron, type Vertex } from "./polyhedron.ts";

/** A difference in f below this share of the tolerance counts as none. */
const NEGLIGIBLE = 1e-2;

export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options, random }: Context<Options>,
): Float64Array {
  const size = oracle.n + 1 + options.extraVertices;
  const negligible = NEGLIGIBLE * budget.tolerance;
  const [centre, firstTrial, secondTrial] = [x0.slice(), x0.slice(), x0.slice()];
  let calls = budget.nf;

  /** A point that cannot be put to the oracle is the worst possible. */
  function vertexAt(x: Float64Array): Vertex {
    let finite = true;
    for (let i = 0; i < x.length; i++) finite &&= Number.isFinite(x[i]);
    const f = calls-- > 0 && finite ? oracle.value(x) : Infinity;
    return { x, f: Number.isNaN(f) ? Infinity : f };
  }

  /** The vertex at from + t·(to − from), written into x. */
  function along(from: Float64Array, to: Float64Array, t: number, x: Float64Array): Vertex {
    for (let i = 0; i < x.length; i++) x[i] = from[i] + t * (to[i] - from[i]);
    return vertexAt(x);
  }

  /** One step along each axis, then random points of the cube around the start. */
  function around(start: Vertex, edge: number): Polyhedron {
    const others = Array.from({ length: size - 1 }, (_, k) =>
      vertexAt(start.x.map((entry, i) => entry + edge * (k < oracle.n ? Number(i === k) : 2 * random() - 1))),
    );
    return new Polyhedron([start, ...others]);
  }

  function deform(polyhedron: Polyhedron): Polyhedron {
    const { best, nextToWorst, worst } = polyhedron;
    if (options.centre === "weighted") polyhedron.weightedCentre(centre);
    else polyhedron.plainCentre(centre);

    let accepted = along(centre, worst.x, -options.reflection, firstTrial);
    if (accepted.f < best.f) {
      const expanded = along(centre, accepted.x, options.expansion, secondTrial);
      if (expanded.f < accepted.f) accepted = expanded;
    } else if (accepted.f >= nextToWorst.f) {
      const pivot = accepted.f < worst.f ? accepted : worst;
      accepted = along(centre, pivot.x, options.contraction, secondTrial);
      if (accepted.f >= pivot.f) {
        const reduced = polyhedron.vertices.slice(1).map(({ x }) => along(best.x, x, options.reduction, x));
        return new Polyhedron([best, ...reduced]);
      }
    }
    polyhedron.replaceWorst(accepted);
    return polyhedron;
  }

  let best = vertexAt(x0.slice());
  for (let restart = 0; restart <= options.restarts && calls > 0; restart++) {
    let polyhedron = around(best, restart % 2 === 0 ? options.initialStep : -options.initialStep);
    while (calls > 0 && polyhedron.worst.f - polyhedron.best.f > negligible) polyhedron = deform(polyhedron);
    const gain = best.f - polyhedron.best.f;
    best = polyhedron.best;
    if (!(gain > negligible)) break;
  }
  return best.x;
}
