import type { Rules } from "../contract/config.ts";
import type { Manifest } from "../contract/manifest.ts";
import type { StartMessage } from "../contract/messages.ts";
import { constraintKinds, type Problem } from "../contract/problem.ts";
import type { Budget } from "../contract/solver.ts";
import { radiusHint } from "../generator/geometry.ts";
import { budgetFor } from "../rules/budget.ts";

/** What a run is allowed. */
export interface Terms {
  budget: Budget;
  stopAtTarget: boolean;
  valuesOnly: boolean;
  smoothing: boolean;
}

export function termsFor(rules: Rules, manifest: Manifest, n: number): Terms {
  return {
    budget: budgetFor(rules, n),
    stopAtTarget: rules.stopAtTarget,
    valuesOnly: manifest.uses === "values",
    smoothing: manifest.needs.includes("smoothing"),
  };
}

/** Why a smoothed call is invalid whatever its point, if it is. */
export function smoothingFlaw({ smoothing }: Terms, mu: unknown): string | undefined {
  if (!smoothing) return 'called smoothed, but "needs" in the manifest does not list "smoothing"';
  return typeof mu === "number" && mu > 0 && mu < Infinity
    ? undefined
    : "mu must be a positive, finite number";
}

/** Why a solver cannot take an instance, if it cannot. */
export function unsupportedReason(manifest: Manifest, problem: Problem): string | undefined {
  const missing = constraintKinds(problem).filter((kind) => !manifest.handles.includes(kind));
  if (missing.length > 0) return `does not handle constraints of the kind ${missing.join(" or ")}`;
  if (problem.n > (manifest.maxDimension ?? Infinity)) return `takes at most n = ${manifest.maxDimension}`;
  if (manifest.needs.includes("smoothing") && !problem.smoothed)
    return "needs a smoothed form of the problem";
  return undefined;
}

/** A copy of what the solver may know: the start, the data of the constraints and its declared hints. */
export function startMessageFor(problem: Problem, manifest: Manifest, budget: Budget): StartMessage {
  const { n, x0, bounds, equalities, inequalities, optimalValue } = problem;
  const data = {
    n,
    m: problem.constraints.length,
    ...(manifest.needs.includes("radius") && { radius: radiusHint(problem) }),
    ...(manifest.needs.includes("optimalValue") && { optimalValue }),
    // Sliced, since a view would carry along whatever else its buffer holds.
    ...(bounds && { bounds: { lower: bounds.lower.slice(), upper: bounds.upper.slice() } }),
    equalities: equalities.map(({ a, b }) => ({ a: a.slice(), b })),
    inequalities: inequalities.map(({ a, b }) => ({ a: a.slice(), b })),
  };
  return { data, x0: x0.slice(), budget: { ...budget } };
}
