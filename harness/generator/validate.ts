import { z } from "zod";
import { LIMITS } from "../contract/limits.ts";
import type { Problem, ProblemData, ProblemDefinition } from "../contract/problem.ts";
import type { LinearRow } from "../contract/solver.ts";
import { dot } from "../solver/vector.ts";
import { messageOf, PoiskError } from "../util/errors.ts";
import { plainLine, shorten } from "../util/text.ts";
import { answerSchema, dataSchema, valueSchema } from "./data-schema.ts";
import { inconsistentRows } from "./inconsistency.ts";
import { createData, problemOf } from "./instance.ts";

/** Rounding may leave a minimizer outside a constraint by this share of the terms' size. */
const ROUNDING = 1e-9;
const NAMES_SHOWN = 12;

/** The instance, once its data has proved well formed and its minimizer feasible. */
export function checkedInstance(definition: ProblemDefinition, n: number): Problem {
  try {
    let drawn = false;
    const data = checked(`create(${n})`, dataSchema(n), () => {
      const created = createData(definition, n);
      drawn = created.drawn;
      return created.data;
    });
    checkCount(data);
    checkBounds(data);
    checkAnswers(data, n);
    const problem = problemOf(definition, n, { data, drawn });
    checkMinimizer(problem);
    return problem;
  } catch (cause) {
    const reason = shorten(plainLine(messageOf(cause)), LIMITS.messageLength);
    throw new PoiskError("problem", `Problem ${definition.id} at n = ${n}: ${reason}`, { cause });
  }
}

/** Runs a problem's own code, named by `call`, and holds its result against a schema. */
function checked<T>(call: string, schema: z.ZodType, run: () => T): T {
  let result: T;
  try {
    result = run();
  } catch (cause) {
    throw new Error(`${call} threw "${messageOf(cause)}". Fix it in the problem's file.`, { cause });
  }
  if (result instanceof Promise) {
    // Its rejection, if one comes, must not end the process before this error is shown.
    result.catch(() => {});
    throw new Error(`${call} returned a promise. Problems are synchronous: remove "async".`);
  }
  const issues = schema.safeParse(result).error?.issues;
  if (!issues) return result;
  // A misspelled key is also a missing one, and the spelling is the better clue.
  const { path, message } = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const field = path.length > 0 ? `${z.core.toDotPath(path)} in ` : "";
  throw new Error(`${field}the result of ${call} ${message}.`);
}

function checkCount({ equalities = [], inequalities = [], constraints = [] }: ProblemData): void {
  const count = equalities.length + inequalities.length + constraints.length;
  if (count <= LIMITS.constraints) return;
  throw new Error(
    `equalities, inequalities and constraints have too many entries, ${count} in all; the limit is ${LIMITS.constraints}.`,
  );
}

function checkBounds({ bounds }: ProblemData): void {
  if (!bounds) return;
  const { lower, upper } = bounds;
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] <= upper[i]) continue;
    throw new Error(
      `the bounds are inconsistent: bounds.lower[${i}] = ${lower[i]} is above bounds.upper[${i}] = ${upper[i]}. Swap or correct them.`,
    );
  }
}

function checkAnswers(data: ProblemData, n: number): void {
  const answer = answerSchema(n);
  checked("evaluate(x0)", answer, () => data.evaluate(new Float64Array(data.x0)));
  if (data.value) checked("value(x0)", valueSchema, () => data.value?.(new Float64Array(data.x0)));
  if (data.smoothed) checked("smoothed(x0, 1)", answer, () => data.smoothed?.(new Float64Array(data.x0), 1));
  data.constraints?.forEach((constraint, k) => {
    for (const point of ["x0", "minimizer"] as const) {
      checked(`constraints[${k}](${point})`, answer, () => constraint(new Float64Array(data[point])));
    }
  });
}

/** A feasible minimizer proves the constraints consistent. Otherwise the fault is either theirs or its own. */
function checkMinimizer(problem: Problem): void {
  const broken = excesses(problem).find(({ excess, size }) => !(excess <= ROUNDING * Math.max(1, size)));
  if (!broken) return;
  const rows = inconsistentRows(problem);
  if (rows.length === 0) {
    throw new Error(
      `minimizer violates ${broken.name} by ${broken.excess.toPrecision(3)}. Give a feasible minimizer, to full precision, or correct the constraint.`,
    );
  }
  const more = rows.length > NAMES_SHOWN ? ` and ${rows.length - NAMES_SHOWN} more` : "";
  throw new Error(
    `the constraints are inconsistent: no point satisfies all of ${rows.slice(0, NAMES_SHOWN).join(", ")}${more}. Correct or remove one of them.`,
  );
}

interface Excess {
  name: string;
  excess: number;
  size: number;
}

/** How far the minimizer is past each constraint, beside the size of the terms that were summed. */
function excesses({ minimizer: x, bounds, equalities, inequalities, constraints }: Problem): Excess[] {
  const sizeAlong = (a: Float64Array): number => a.reduce((sum, ai, i) => sum + Math.abs(ai * x[i]), 0);
  const residual = ({ a, b }: LinearRow): number => dot(a, x) - b;
  const pastBounds = (side: "lower" | "upper", sign: number): Excess[] =>
    Array.from(bounds?.[side] ?? [], (end, i) => ({
      name: `bounds.${side}[${i}]`,
      excess: sign * (x[i] - end),
      size: Math.abs(x[i]),
    }));
  return [
    ...pastBounds("lower", -1),
    ...pastBounds("upper", 1),
    ...equalities.map((row, k) => ({
      name: `equalities[${k}]`,
      excess: Math.abs(residual(row)),
      size: sizeAlong(row.a),
    })),
    ...inequalities.map((row, k) => ({
      name: `inequalities[${k}]`,
      excess: residual(row),
      size: sizeAlong(row.a),
    })),
    ...constraints.map((constraint, k) => {
      const { f, g } = constraint(x.slice());
      return { name: `constraints[${k}]`, excess: f, size: sizeAlong(g) };
    }),
  ];
}
