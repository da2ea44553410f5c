import { defineProblem } from "poisk";
import { addMultiple, cos, dot, scaled, sin } from "poisk/solver";
import type { Formula } from "../_shared/objective.ts";
import type { Draws } from "./_parts/draws.ts";
import { drawProblem, FAMILY } from "./_parts/family.ts";
import { loss } from "./Loss.ts";
import { norms } from "./Norms.ts";
import { polyhedral } from "./Polyhedral.ts";

const SHEARS_PER_VARIABLE = 2;

/** y ← y + u·[sin(w·y + φ) − sin φ]. As u ⊥ w it keeps w·y, so −u undoes it. It also keeps y = 0. */
interface Shear {
  u: Float64Array;
  w: Float64Array;
  phase: number;
  sineOfPhase: number;
}

function drawShear(draws: Draws): Shear {
  // The length of u sets how far from convex the problem is.
  const u = scaled(draws.uniform(0.2, 0.8), draws.vector());
  const w = draws.vector();
  addMultiple(w, -dot(w, u) / dot(u, u), u);
  const phase = draws.uniform(0, 2 * Math.PI);
  return { u, w, phase, sineOfPhase: sin(phase) };
}

/**
 * h(d) = h₀(T(d)), for a convex family h₀ and a chain T of shears. T is smooth and has a smooth inverse,
 * so h is not convex, but every stationary point of h is a global minimizer.
 */
function warped(draws: Draws): Formula {
  const convex = draws.oneOf([polyhedral, loss, norms])(draws);
  const shears = Array.from({ length: SHEARS_PER_VARIABLE * draws.n }, () => drawShear(draws));
  const angles = new Float64Array(shears.length);
  const y = new Float64Array(draws.n);
  return (d, g) => {
    y.set(d);
    for (let k = 0; k < shears.length; k++) {
      const { u, w, phase, sineOfPhase } = shears[k];
      angles[k] = dot(w, y) + phase;
      addMultiple(y, sin(angles[k]) - sineOfPhase, u);
    }
    const value = convex(y, g);
    for (let k = shears.length - 1; g && k >= 0; k--) {
      addMultiple(g, cos(angles[k]) * dot(shears[k].u, g), shears[k].w);
    }
    return value;
  };
}

export default defineProblem({
  ...FAMILY,
  id: "Warped",
  description: "Polyhedral, Loss or Norms after a random smooth change of variables",
  convex: false,
  create: (n, random) => drawProblem(n, random, warped),
});
