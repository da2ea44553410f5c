import { addScaled, norm } from "../solver/vector.ts";
import { call, type Finding, firstFinding, type Probe, type Subject, showPoint } from "./problem-probe.ts";

/** How far f may be from the optimal value by rounding alone. */
export function optimumSlack(optimalValue: number): number {
  return 1e-9 * Math.max(1, Math.abs(optimalValue));
}

function everywhere(
  { subjects, points }: Probe,
  inspect: (subject: Subject, x: Float64Array) => Finding,
): Finding {
  return firstFinding(subjects, (subject) => firstFinding(points, (x) => inspect(subject, x)));
}

function firstDifference(a: Float64Array, b: Float64Array): number {
  return a.findIndex((entry, i) => !Object.is(entry, b[i]));
}

export function missesOptimum({ problem, objective, reach }: Probe): Finding {
  const { minimizer, optimalValue, flatDirections } = problem;
  const misses = (f: number): boolean => !(Math.abs(f - optimalValue) <= optimumSlack(optimalValue));
  const { f } = objective.at(minimizer);
  if (misses(f)) {
    return `f is ${f} at the minimizer ${showPoint(minimizer)}, but optimalValue is ${optimalValue}. Give both to full precision.`;
  }
  return firstFinding(flatDirections, (direction, k) =>
    firstFinding([reach, -reach], (length) => {
      const x = addScaled(minimizer, length / (norm(direction) || 1), direction);
      const moved = objective.at(x).f;
      if (!misses(moved)) return undefined;
      return `flatDirections[${k}] is not flat: along it f is ${moved} at x = ${showPoint(x)}, not ${optimalValue}.`;
    }),
  );
}

export function valueDiffers({ problem, objective, points }: Probe): Finding {
  return firstFinding(points, (x) => {
    const value = call("value", problem.value, x.slice());
    const { f } = objective.at(x);
    if (Object.is(value, f)) return undefined;
    return `value gives ${value} but evaluate gives ${f} at x = ${showPoint(x)}. Do the same operations in the same order, or leave value out.`;
  });
}

export function givesNaN(probe: Probe): Finding {
  return everywhere(probe, ({ name, at }, x) => {
    const { f, g } = at(x);
    if (f === Infinity) return undefined;
    if (!Number.isFinite(f)) {
      return `${name} gives f = ${f} at x = ${showPoint(x)}. Solvers may ask anywhere: give Infinity where f is not defined.`;
    }
    const i = g.findIndex((slope) => !Number.isFinite(slope));
    return i < 0
      ? undefined
      : `${name} gives g[${i}] = ${g[i]} at x = ${showPoint(x)}. At a kink, give any one subgradient.`;
  });
}

export function changesPoint(probe: Probe): Finding {
  const changes = (name: string, run: (x: Float64Array) => unknown, x: Float64Array): Finding => {
    const given = x.slice();
    run(given);
    const i = firstDifference(x, given);
    return i < 0
      ? undefined
      : `${name} changed x[${i}] to ${given[i]} at x = ${showPoint(x)}. Work on a copy.`;
  };
  return (
    everywhere(probe, ({ name, raw }, x) => changes(name, raw, x)) ??
    firstFinding(probe.points, (x) =>
      changes("value", (given) => call("value", probe.problem.value, given), x),
    )
  );
}

export function forgetsAnswer(probe: Probe): Finding {
  return everywhere(probe, ({ name, at }, x) => {
    const first = at(x);
    // A call in between shows up a buffer that is not cleared.
    at(probe.problem.x0);
    const second = at(x);
    const i = firstDifference(first.g, second.g);
    const sameValue = Object.is(first.f, second.f);
    if (sameValue && i < 0) return undefined;
    const answers = sameValue
      ? `g[${i}] = ${first.g[i]}, then ${second.g[i]}`
      : `f = ${first.f}, then ${second.f}`;
    return `${name} gives ${answers}, at the same x = ${showPoint(x)}. An answer must depend on x alone.`;
  });
}
