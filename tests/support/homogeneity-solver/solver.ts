import {
  addScaled,
  type Budget,
  type Context,
  type Cut,
  dot,
  norm,
  type Oracle,
  ProximalProgram,
  subtract,
} from "poisk/solver";
import { type Answer, solveIdentity } from "./identity.ts";

/**
 * A small proximal bundle method for convex problems, with one trick that is not optimization: after each
 * step it asks whether the answers so far give the minimizer away. Tests compare it with and without the trick.
 */
export function solve(
  oracle: Oracle,
  x0: Float64Array,
  budget: Budget,
  { options }: Context<{ degrees: number[] }>,
): Float64Array {
  let centre: Answer = { x: x0, ...oracle.evaluate(x0) };
  const answers = [centre];
  const cuts: Cut[] = [{ slope: centre.g, error: 0, weight: 0 }];
  let callsLeft = Math.min(budget.nf, budget.ng) - 1;

  /** Evaluates at x, moves there if f is below `enough`, and returns how much f fell. */
  function visit(x: Float64Array, enough: number): number {
    if (callsLeft-- <= 0 || !x.every(Number.isFinite)) return -Infinity;
    const answer = { x, ...oracle.evaluate(x) };
    const fall = centre.f - answer.f;
    // A cut from so far up is of no use, and would spoil the subproblem.
    if (!(norm(answer.g) < 1e6 * norm(answers[0].g))) return -Infinity;
    answers.push(answer);
    cuts.push({ slope: answer.g, error: 0, weight: 0 });
    if (answer.f < enough) centre = answer;
    for (const [k, { x, f, g }] of answers.entries()) {
      cuts[k].error = Math.abs(centre.f - f - dot(g, subtract(centre.x, x)));
    }
    return fall;
  }

  const program = new ProximalProgram();
  for (let t = 1 / norm(centre.g); callsLeft > 0; ) {
    const { step, decrease } = program.solve(cuts, t);
    if (!(decrease > budget.tolerance / 1000)) {
      // A small t predicts a small decrease anywhere.
      if (!(t * norm(answers[0].g) < 1e6)) break;
      t *= 10;
      continue;
    }
    const share = visit(addScaled(centre.x, 1, step), centre.f - decrease / 10) / decrease;
    if (share > 0.5) t *= 2;
    else if (share < -10) t /= 2;
    for (const p of options.degrees) {
      const guess = solveIdentity(answers, p, centre);
      if (guess && guess.c < centre.f - budget.tolerance) visit(guess.t, centre.f);
    }
  }
  return centre.x;
}
