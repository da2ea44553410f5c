import { compareText } from "../util/text.ts";
import { emptyLogTally, meanCostOf, tallyLogs } from "./mean-cost.ts";
import { interval, RESAMPLES, resamples } from "./resample.ts";
import { emptyTally, scoreTallies, tallyParts } from "./scores.ts";
import { groupIndices, problemsOf, type Stage } from "./stage.ts";
import { efficiencyMerit, type Merit, meanCostMerit, placeSolvers } from "./standings.ts";

export interface Certainty {
  /** The best and the worst place of the 95% interval. */
  places: [number, number];
  /** The share of resamples in which the solver is first, alone or not. */
  first: number;
}

/** One problem's instances in one group. A cost depends on its instance alone, so each part is summed once. */
interface Part {
  problem: number;
  group: number;
  isFamily: boolean;
}

/** Scores a stage as if each part had been set `times[part]` times, and each group had `weights[group]`. */
type Scorer = (times: number[], weights: number[]) => Merit[];

function byEfficiency(stage: Stage, parts: Part[], partOf: number[]): Scorer {
  const tallies = tallyParts(stage, "calls", partOf, parts.length);
  return (times, weights) => {
    const drawn = tallies.map((own) => {
      const groups = stage.groups.map(emptyTally);
      for (let p = 0; p < parts.length; p++) {
        const tally = groups[parts[p].group];
        tally.solved += times[p] * own[p].solved;
        tally.charged += times[p] * own[p].charged;
      }
      return groups;
    });
    return scoreTallies(stage.solvers, drawn, weights).map(efficiencyMerit);
  };
}

function byMeanCost(stage: Stage, parts: Part[], partOf: number[]): Scorer {
  const tallies = tallyLogs(stage, partOf, parts.length);
  return (times, weights) =>
    tallies.map((own, s) => {
      const groups = stage.groups.map(emptyLogTally);
      for (let p = 0; p < parts.length; p++) {
        const tally = groups[parts[p].group];
        tally.total += times[p] * own[p].total;
        tally.solved += times[p] * own[p].solved;
        tally.logs += times[p] * own[p].logs;
      }
      return meanCostMerit(meanCostOf(stage.solvers[s], groups, weights));
    });
}

const SCORERS = { paper: byEfficiency, independent: byMeanCost };

/** Draws from the stage's own problems, so that it keeps its size where the other stage has different ones. */
function* resampledMerits(stage: Stage): Generator<Merit[]> {
  const names = problemsOf(stage).sort(compareText);
  const problems = new Map(names.map((name, p) => [name, p]));
  const groupOf = groupIndices(stage);
  const parts: Part[] = [];
  const known = new Map<string, number>();
  const partOf = stage.instances.map(({ problem, drawn }, i) => {
    const key = `${problem} ${groupOf[i]}`;
    const part = { problem: problems.get(problem) ?? 0, group: groupOf[i], isFamily: drawn === true };
    if (!known.has(key)) known.set(key, parts.push(part) - 1);
    return known.get(key) ?? 0;
  });
  const score = SCORERS[stage.rules.ranking](stage, parts, partOf);
  for (const draws of resamples(names.length)) {
    const times = parts.map(({ problem }) => draws[problem]);
    // A family is a group of its own, so a family drawn twice counts as two groups.
    const weights = stage.groups.map(() => 1);
    for (const { problem, group, isFamily } of parts) if (isFamily) weights[group] = draws[problem];
    yield score(times, weights);
  }
}

/** Draws whole problems, since the sizes and variants of one are not independent. Qualification is held fixed. */
export function bootstrapPlaces(stages: Stage[]): Map<string, Certainty> {
  // If all the solvers of a stage went on to the next one, that stage decides no place.
  const streams = stages.map((stage, i) =>
    stage.solvers.length === stages[i + 1]?.solvers.length ? undefined : resampledMerits(stage),
  );
  const places = new Map(stages[0].solvers.map((solver): [string, number[]] => [solver, []]));
  for (let sample = 0; sample < RESAMPLES; sample++) {
    const merits = streams.map((stream): Merit[] => stream?.next().value ?? []);
    for (const { solver, place } of placeSolvers(merits, stages[0].rules.ranking))
      places.get(solver)?.push(place);
  }
  return new Map(
    [...places].map(([solver, own]): [string, Certainty] => [
      solver,
      { places: interval(own), first: own.filter((place) => place === 1).length / RESAMPLES },
    ]),
  );
}
