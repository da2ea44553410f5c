import type { Problem } from "../../contract/problem.ts";
import type { Random } from "../../util/random.ts";
import { randomOrder, randomSign, uniform } from "../draw.ts";
import { substitute } from "./substitute.ts";

/** After log₂ n rounds a coordinate can have reached every other; these few more even out the shares. */
const EXTRA_ROUNDS = 5;

/** Plane rotations, two entries to each: the coordinates it turns, and its cosine and sine. */
interface Turns {
  planes: Int32Array;
  angles: Float64Array;
}

/** f(Q·x) for a random rotation Q. Q is never formed, so building it and a call both cost n·log n. */
export function rotateVariables(problem: Problem, random: Random): Problem {
  const turns = drawTurns(problem.n, random);
  const back = reversed(turns);
  return substitute(problem, {
    apply(x: Float64Array, y: Float64Array): void {
      y.set(x);
      turn(turns, y);
    },
    transpose: (g) => turn(back, g),
    invert: (y) => turn(back, y.slice()),
  });
}

/** Each round pairs the coordinates at random and turns every pair by 30° to 60°, in a random quadrant. */
function drawTurns(n: number, random: Random): Turns {
  const rounds = 32 - Math.clz32(n - 1) + EXTRA_ROUNDS;
  const paired = n - (n % 2);
  const planes = new Int32Array(rounds * paired);
  const angles = new Float64Array(rounds * paired);
  for (let round = 0; round < rounds; round++) {
    planes.set(randomOrder(random, n).subarray(0, paired), round * paired);
  }
  for (let k = 0; k < angles.length; k += 2) {
    const share = uniform(random, 0.25, 0.75);
    angles[k] = randomSign(random) * Math.sqrt(share);
    angles[k + 1] = randomSign(random) * Math.sqrt(1 - share);
  }
  return { planes, angles };
}

/** The inverse: the last turn first, each with its two coordinates swapped, which negates its angle. */
function reversed({ planes, angles }: Turns): Turns {
  const last = angles.length - 1;
  return { planes: planes.toReversed(), angles: angles.map((_, k) => angles[(last - k) ^ 1]) };
}

function turn({ planes, angles }: Turns, v: Float64Array): Float64Array {
  for (let k = 0; k < planes.length; k += 2) {
    const i = planes[k];
    const j = planes[k + 1];
    const cosine = angles[k];
    const sine = angles[k + 1];
    const vi = v[i];
    const vj = v[j];
    v[i] = cosine * vi - sine * vj;
    v[j] = sine * vi + cosine * vj;
  }
  return v;
}
