import {
  addScaled,
  type Budget,
  type Context,
  distance,
  dot,
  norm,
  type Oracle,
  scaled,
  subtract,
} from "poisk/solver";
import { withoutBounds } from "./fold.ts";
import type { Options } from "./options.d.ts";
import { DilatedSpace } from "./space.ts";

/** An iteration is idle if it could not gain this share of the tolerance, and stalled if it did not. */
const IDLE = 1e-2;

export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const { point, evaluate } = withoutBounds(oracle);
  const space = new DilatedSpace(oracle.n);
  let x = x0;
  let { f, g } = evaluate(x);
  let calls = Math.min(budget.nf, budget.ng) - 1;
  let best = { x, f };
  let image = g;
  let direction = scaled(-1 / norm(g), g);
  let h = options.initialStep;
  let idle = 0;
  let stalled = 0;

  while (idle < 10 + oracle.n && stalled < 100 + 20 * oracle.n) {
    const record = best.f;
    const slope = -dot(g, direction);
    let travelled = 0;
    let trials = 0;
    // Step until the directional derivative turns non-negative.
    for (let descending = true; descending; ) {
      const y = addScaled(x, h, direction);
      if (calls-- === 0 || !Number.isFinite(norm(y))) return point(best.x);
      const trial = evaluate(y);
      if (!Number.isFinite(trial.f + norm(trial.g))) {
        if (distance(y, x) === 0) return point(best.x);
        h /= 2;
        continue;
      }
      x = y;
      ({ f, g } = trial);
      if (f < best.f) best = { x, f };
      travelled += h;
      if (++trials % 2 === 0) h *= options.stepGrowth;
      descending = dot(g, direction) < 0;
    }
    idle = slope * travelled < IDLE * budget.tolerance ? idle + 1 : 0;
    stalled = record - best.f < IDLE * budget.tolerance ? stalled + 1 : 0;
    // Where many kinks meet, the step would vanish before the dilations find a way down.
    if (trials === 1 && slope * travelled > IDLE * IDLE * budget.tolerance) h *= options.stepShrink;

    const previous = image;
    image = space.image(g);
    direction = space.dilate(subtract(image, previous), options.dilation, image);
  }
  return point(best.x);
}
