import { addScaled, type Budget, type Context, dot, norm, type Oracle, sin, subtract } from "poisk/solver";
import type { Sample } from "./curvature.ts";
import { Model } from "./model.ts";
import type { Options } from "./options.d.ts";
import { Proximity } from "./proximity.ts";

interface Run {
  best: Sample;
  calls: number;
  /** A decrease below this counts as none. */
  negligible: number;
}

const FIRST_STEP = 2;
/** The share of the predicted decrease that makes a step serious. */
const DESCENT = 0.01;
/** A trial value this many predicted decreases above the centre's is too far away to give a useful cut. */
const OVERSHOOT = 1e4;

/** A proximal bundle method with quadratic cuts and space dilation. */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<Options>,
): Float64Array {
  const run = {
    best: { x: x0, ...oracle.evaluate(x0) },
    calls: Math.min(budget.nf, budget.ng) - 1,
    negligible: options.precision * budget.tolerance,
  };
  // A worn-out metric, or a cut that lies above f unseen, can feign a minimum. A fresh start tells.
  let before: number;
  do {
    before = run.best.f;
    descend(oracle, run, options);
  } while (run.best.f < before - run.negligible);
  return run.best.x;
}

function descend(oracle: Oracle, run: Run, options: Options): void {
  const steepness = norm(run.best.g);
  if (!(steepness > 1e-300 && steepness < Infinity)) return;
  const model = new Model(run.best, options);
  const proximity = new Proximity(FIRST_STEP * steepness);
  const callsAtStart = run.calls;

  let mark = run.best.f;
  for (let idle = 0; run.calls > 0 && idle < 50 + 5 * oracle.n; idle++) {
    const { centre } = model;
    const { z, predicted } = model.minimize(proximity.t);
    if (!(predicted > run.negligible)) {
      if (proximity.widen()) continue;
      return;
    }
    if (run.calls === callsAtStart) breakTies(z);
    const x = addScaled(centre.x, 1, model.metric.step(z));
    if (!x.every(Number.isFinite)) return;

    run.calls--;
    const trial = { x, ...oracle.evaluate(x) };
    if (trial.f < run.best.f) run.best = trial;
    if (trial.f < mark - run.negligible) {
      mark = trial.f;
      idle = 0;
      proximity.afterProgress();
    }

    const length = norm(z);
    const outcome = {
      ratio: (centre.f - trial.f) / predicted,
      restraint: (length / proximity.t) * (length / predicted),
    };
    if (!(outcome.ratio > -OVERSHOOT && norm(trial.g) < 1e100 * steepness)) {
      proximity.afterOvershoot(outcome);
      continue;
    }
    const serious = outcome.ratio >= DESCENT;
    const cut = model.add(trial, z, serious);
    const rise = dot(cut.slope, z);
    if (serious) proximity.afterSeriousStep(outcome);
    else proximity.afterNullStep(outcome, cut.signedError / predicted, (cut.error - rise) / predicted);

    // As in Shor's r-algorithm: where a step has crossed a valley, stretch the space across it.
    const across = subtract(cut.slope, centre.slope);
    if ((!serious || rise > 0) && options.dilation > 1 && norm(across) > 1e-10 * norm(cut.slope)) {
      model.dilate(across, options.dilation);
    }
  }
}

/** Tilts a step a little. From a start with a pattern, linear pieces would pass for quadratics by coincidence. */
function breakTies(z: Float64Array): void {
  const size = (1e-3 * norm(z)) / Math.sqrt(z.length);
  for (let i = 1; i <= z.length; i++) z[i - 1] += size * sin(i * i);
}
