import { LIMITS } from "../contract/limits.ts";
import type { Problem } from "../contract/problem.ts";
import type { Evaluation } from "../contract/solver.ts";
import { checkedInstance } from "../generator/validate.ts";
import { describeSizes, offersSize } from "../rules/sizes.ts";
import { withWorkspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { suggest } from "../util/suggest.ts";
import { type Catalog, findProblems } from "./problems.ts";

export interface LoadedProblem
  extends Pick<
    Problem,
    "n" | "x0" | "minimizer" | "optimalValue" | "bounds" | "equalities" | "inequalities"
  > {
  evaluate(x: ArrayLike<number>): Evaluation;
  /** Each functional constraint c(x) ≤ 0, with a subgradient. */
  constraints: ((x: ArrayLike<number>) => Evaluation)[];
}

const catalogs = new Map<string, Catalog>();

/** A bundled problem, or one under ./problems, as published. A scalable one needs `n`. */
export async function loadProblem(id: string, n?: number): Promise<LoadedProblem> {
  const base = process.cwd();
  const known = catalogs.get(base);
  const isKnown = known?.problems.some(({ definition }) => definition.id === id);
  const catalog =
    known && isKnown ? known : await withWorkspace((workspace) => findProblems(base, [], workspace));
  catalogs.set(base, catalog);
  const definitions = catalog.problems.map(({ definition }) => definition);
  const definition = definitions.find((candidate) => candidate.id === id);
  if (definition === undefined) {
    throw new PoiskError(
      "usage",
      `Unknown problem "${id}". ${suggest(
        String(id),
        definitions.map((other) => other.id),
      )}`,
    );
  }
  const size = n ?? definition.dimension;
  if (
    typeof size !== "number" ||
    !Number.isInteger(size) ||
    size > LIMITS.dimension ||
    !offersSize(definition, size)
  ) {
    const limit = definition.dimension === "any" ? `, up to ${LIMITS.dimension}` : "";
    throw new PoiskError(
      "usage",
      `${id} is offered at ${describeSizes(definition)}${limit}. Call loadProblem("${id}", n) with such an n.`,
    );
  }
  const { x0, minimizer, optimalValue, bounds, equalities, inequalities, evaluate, constraints } =
    checkedInstance(definition, size);
  const onAnyArray =
    (answer: Problem["evaluate"]) =>
    (x: ArrayLike<number>): Evaluation => {
      if (x?.length !== size)
        throw new PoiskError("usage", `${id} takes a point of ${size} coordinates, not ${x?.length}.`);
      return answer(Float64Array.from(x));
    };
  return {
    n: size,
    x0,
    minimizer,
    optimalValue,
    bounds,
    equalities,
    inequalities,
    evaluate: onAnyArray(evaluate),
    constraints: constraints.map(onAnyArray),
  };
}
