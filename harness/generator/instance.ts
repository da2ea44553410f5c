import type { Problem, ProblemData, ProblemDefinition, ProblemFunction } from "../contract/problem.ts";
import type { Bounds, Evaluation, LinearRow } from "../contract/solver.ts";
import { PoiskError } from "../util/errors.ts";
import { createRandom } from "../util/random.ts";
import { deriveSeed } from "./seeds.ts";

/** The seed of the one draw that stage one and `loadProblem` use. */
export function publicDraw({ id }: Pick<ProblemDefinition, "id">, n: number): string {
  return deriveSeed("public", "draw", id, n);
}

/** What the problem's file gives, and whether it used the random stream of the seed `draw`. */
export function createData(
  definition: ProblemDefinition,
  n: number,
  draw: string = publicDraw(definition, n),
): { data: ProblemData; drawn: boolean } {
  // A second parameter with a default is not counted, and keeps its default.
  if (definition.create.length < 2)
    return { data: Reflect.apply(definition.create, definition, [n]), drawn: false };
  const random = createRandom(draw);
  let drawn = false;
  const data = definition.create(n, () => {
    drawn = true;
    return random();
  });
  return { data, drawn };
}

/** The problem at dimension n, before any transformation. It trusts the file: `checkedInstance` does not. */
export function instantiate(definition: ProblemDefinition, n: number, draw?: string): Problem {
  return problemOf(definition, n, createData(definition, n, draw));
}

export function problemOf(
  definition: ProblemDefinition,
  n: number,
  { data, drawn }: ReturnType<typeof createData>,
): Problem {
  const evaluate = data.evaluate.bind(data);
  const smoothed = data.smoothed?.bind(data);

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
    drawn,
    evaluate: copying(evaluate),
    smoothed: smoothed && ((x, mu) => copying((at) => smoothed(at, mu))(x)),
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
