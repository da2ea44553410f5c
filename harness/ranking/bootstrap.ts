import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { compareText } from "../util/text.ts";
import { emptyTally, type Score, scoreTallies, tallyParts } from "./scores.ts";
import type { Stage } from "./stage.ts";
import { placeSolvers } from "./standings.ts";

export const RESAMPLES = 1000;
const SEED = 1994;
/** Left out at each end of a 95% interval. */
const TAIL = RESAMPLES / 40;

export interface Certainty {
  /** The best and the worst place of the 95% interval. */
  places: [number, number];
  /** The share of resamples in which the solver is first, alone or not. */
  first: number;
}

/** Scores the stage as if each problem had been set `draws[problem]` times. */
function resampler(stage: Stage, problems: Map<string, number>): (draws: Int32Array) => Score[] {
  // A penalty depends on its instance alone, so each problem's share of each group is summed once.
  const parts = new Map<string, { index: number; problem: number; group: number }>();
  const partOf = stage.instances.map(({ problem, group }) => {
    const key = `${problem} ${group}`;
    const part = parts.get(key) ?? {
      index: parts.size,
      problem: problems.get(problem) ?? 0,
      group: stage.groups.indexOf(group),
    };
    parts.set(key, part);
    return part.index;
  });
  const tallies = tallyParts(stage, "calls", partOf, parts.size);
  const drawn = tallies.map(() => stage.groups.map(emptyTally));
  const partList = [...parts.values()];
  return (draws) => {
    for (let s = 0; s < drawn.length; s++) {
      for (const tally of drawn[s]) tally.solved = tally.charged = 0;
      for (let p = 0; p < partList.length; p++) {
        const { problem, group } = partList[p];
        drawn[s][group].solved += draws[problem] * tallies[s][p].solved;
        drawn[s][group].charged += draws[problem] * tallies[s][p].charged;
      }
    }
    return scoreTallies(stage.solvers, drawn);
  };
}

/** Draws whole problems, since the sizes and variants of one are not independent. Qualification is held fixed. */
export function bootstrapPlaces(stages: Stage[]): Map<string, Certainty> {
  const names = new Set(stages.flatMap(({ instances }) => instances.map(({ problem }) => problem)));
  const problems = new Map([...names].sort(compareText).map((name, p) => [name, p]));
  // A stage that all its solvers went on from decides no place.
  const resamplers = stages.map((stage, i) =>
    stage.solvers.length === stages[i + 1]?.solvers.length ? (): Score[] => [] : resampler(stage, problems),
  );
  const places = new Map(stages[0].solvers.map((solver): [string, number[]] => [solver, []]));
  const generator = xoroshiro128plus(SEED);
  // The first numbers from a small seed are poorly mixed.
  generator.jump();
  for (let sample = 0; sample < RESAMPLES; sample++) {
    const draws = new Int32Array(problems.size);
    for (let p = 0; p < problems.size; p++) draws[uniformInt(generator, 0, problems.size - 1)]++;
    for (const { solver, place } of placeSolvers(resamplers.map((score) => score(draws)))) {
      places.get(solver)?.push(place);
    }
  }
  return new Map(
    [...places].map(([solver, own]): [string, Certainty] => {
      own.sort((a, b) => a - b);
      const first = (own.lastIndexOf(1) + 1) / RESAMPLES;
      return [solver, { places: [own[TAIL], own[RESAMPLES - 1 - TAIL]], first }];
    }),
  );
}
