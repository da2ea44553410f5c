import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

export const RESAMPLES = 1000;
const SEED = 1994;
/** Left out at each end of a 95% interval. */
const TAIL = RESAMPLES / 40;

/** For each resample, how often each of `count` problems was drawn. The same count gives the same draws. */
export function* resamples(count: number): Generator<Int32Array> {
  const generator = xoroshiro128plus(SEED);
  // The first numbers from a small seed are poorly mixed.
  generator.jump();
  for (let sample = 0; sample < RESAMPLES; sample++) {
    const draws = new Int32Array(count);
    for (let p = 0; p < count; p++) draws[uniformInt(generator, 0, count - 1)]++;
    yield draws;
  }
}

/** The middle 95% of one value from each resample. */
export function interval(values: number[]): [number, number] {
  const sorted = Float64Array.from(values).sort();
  return [sorted[TAIL], sorted[RESAMPLES - 1 - TAIL]];
}
