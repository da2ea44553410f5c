import {
  addScaled,
  type Budget,
  type Context,
  dot,
  type Evaluation,
  norm,
  type Oracle,
  ProximalProgram,
} from "poisk/solver";
import { Bundle } from "./bundle.ts";
import type { Options } from "./options.d.ts";
import { Proximity } from "./proximity.ts";

interface Run {
  x: Float64Array;
  at: Evaluation;
  calls: number;
}

/** A trial value this many predicted decreases above the centre's is too far away to give a useful cut. */
const OVERSHOOT = 1e6;
/** A step at which the cuts keep less than this share of the predicted decrease is spoilt by rounding. */
const SOUND = 0.5;

/** The proximal bundle method with aggregation and proximity control, after Kiwiel. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const run = { x: x0, at: oracle.evaluate(x0), calls: Math.min(budget.nf, budget.ng) - 1 };
  const negligible = options.precision * budget.tolerance;
  // A stale cut of a nonconvex f can feign a minimum. A fresh start tells.
  let before: number;
  do {
    before = run.at.f;
    descend(oracle, run, negligible, options);
  } while (run.at.f < before - negligible);
  return run.x;
}

function descend(oracle: Oracle, run: Run, negligible: number, options: Options): void {
  const program = new ProximalProgram();
  const proximity = new Proximity(1 / norm(run.at.g));
  const bundle = new Bundle(Math.min(options.bundleSize, 2 * oracle.n + 10));
  bundle.add(run.at.g, 0, 0, run.at.f);

  let mark = run.at.f;
  let widened = false;
  for (let idle = 0; run.calls > 0 && idle < 100 + 10 * oracle.n; idle++) {
    const { step, decrease: predicted } = program.solve(bundle.cuts, proximity.t);
    const y = addScaled(run.x, 1, step);
    if (!y.every(Number.isFinite)) return;
    if (!(predicted > negligible)) {
      if (widened) return;
      // A small t predicts a small decrease anywhere, so a larger one must agree.
      widened = true;
      proximity.t *= 1000;
      continue;
    }
    if (bundle.decreaseAt(step) < SOUND * predicted) {
      // The step is t times a sum of slopes that nearly cancel, and its rounding grows with t.
      proximity.t /= 10;
      continue;
    }

    run.calls--;
    const trial = oracle.evaluate(y);
    const change = trial.f - run.at.f;
    const ratio = -change / predicted;
    if (!(ratio > -OVERSHOOT && dot(trial.g, trial.g) < Infinity)) {
      proximity.t /= 10;
    } else if (ratio >= options.descent) {
      bundle.moveCentre(step, change);
      bundle.add(trial.g, 0, 0, trial.f);
      proximity.afterSeriousStep(ratio);
      run.x = y;
      run.at = trial;
    } else {
      const rise = dot(trial.g, step);
      const { error } = bundle.add(trial.g, rise - change, norm(step), run.at.f);
      // Where f is not convex the new cut may leave the trial point standing: only a shorter step helps.
      if (rise - error < -0.5 * predicted) proximity.t /= 2;
      else proximity.afterNullStep(ratio, error / predicted);
    }
    if (run.at.f < mark - negligible) {
      mark = run.at.f;
      idle = 0;
      widened = false;
    }
  }
}
