import { PoiskError } from "../contract/errors.ts";
import type { Problem, ProblemData, ProblemDefinition, ProblemFunction } from "../contract/problem.ts";
import type { Bounds, Evaluation, LinearRow } from "../contract/solver.ts";

/** The problem as published, at dimension n. It trusts the file: `checkedInstance` is the one that does not. */
export function instantiate(definition: ProblemDefinition, n: number): Problem {
  const data = definition.create(n);
  const evaluate = data.evaluate.bind(data);

  // The copy lets a problem answer with a plain array, or with the same buffer every time.
  const copying =
    (answer: ProblemFunction) =>
    (x: Float64Array): Evaluation => {
      const { f, g } = answer(x);
      if (g?.length !== n) {
        throw new PoiskError("problem", `Problem ${definition.id} must give a subgradient g of length ${n}.`);
      }
      return { f, g: new Float64Array(g) };
    };

  return {
    n,
    x0: new Float64Array(data.x0),
    minimizer: new Float64Array(data.minimizer),
    optimalValue: data.optimalValue,
    bestKnown: definition.optimum === "best-known",
    evaluate: copying(evaluate),
    value: data.value?.bind(data) ?? ((x: Float64Array): number => evaluate(x).f),
    flatDirections: (data.flatDirections ?? []).map((direction) => new Float64Array(direction)),
    bounds: boundsOf(data),
    equalities: rowsOf(data.equalities),
    inequalities: rowsOf(data.inequalities),
    constraints: (data.constraints ?? []).map(copying),
  };
}

/** Bounds that are open on every side are no bounds. */
function boundsOf({ bounds }: ProblemData): Bounds | undefined {
  if (!bounds) return undefined;
  const lower = new Float64Array(bounds.lower);
  const upper = new Float64Array(bounds.upper);
  return lower.some(Number.isFinite) || upper.some(Number.isFinite) ? { lower, upper } : undefined;
}

function rowsOf(rows: ProblemData["equalities"] = []): LinearRow[] {
  return rows.map(({ a, b }) => ({ a: new Float64Array(a), b }));
}
