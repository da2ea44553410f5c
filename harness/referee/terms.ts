import type { Rules } from "../contract/config.ts";
import type { Manifest } from "../contract/manifest.ts";
import type { StartMessage } from "../contract/messages.ts";
import type { ConstraintKind, Problem } from "../contract/problem.ts";
import type { Budget } from "../contract/solver.ts";
import { radiusHint } from "../generator/geometry.ts";
import { budgetFor } from "../rules/budget.ts";

/** What a run is allowed. */
export interface Terms {
  budget: Budget;
  stopAtTarget: boolean;
  valuesOnly: boolean;
}

export function termsFor(rules: Rules, manifest: Manifest, n: number): Terms {
  return {
    budget: budgetFor(rules, n),
    stopAtTarget: rules.stopAtTarget,
    valuesOnly: manifest.uses === "values",
  };
}

/** Why a solver cannot take an instance, if it cannot. */
export function unsupportedReason(
  manifest: Manifest,
  n: number,
  kinds: ConstraintKind[],
): string | undefined {
  const missing = kinds.filter((kind) => !manifest.handles.includes(kind));
  if (missing.length > 0) return `does not handle constraints of the kind ${missing.join(" or ")}`;
  if (n > (manifest.maxDimension ?? n)) return `takes at most n = ${manifest.maxDimension}`;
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
