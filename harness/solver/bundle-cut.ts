import { addMultiple } from "./in-place.ts";
import type { Cut } from "./proximal-step.ts";

/** A cut that stays useful where f is not convex, by remembering how far to trust it. */
export interface BundleCut extends Cut {
  /** The linearization error at the centre. Only a nonconvex f makes it negative. */
  signedError: number;
  /** From the centre to where the cut was taken, or a bound on that. */
  distance: number;
  /** The most by which a cut has been seen above f in this one's lifetime, over the squared distance. */
  concavity: number;
}

/** Kiwiel's locality measure, to serve as the cut's `error`. For a convex f it is the linearization error. */
export function localityMeasure({ signedError, distance, concavity }: BundleCut): number {
  return Math.max(Math.abs(signedError), concavity * distance * distance);
}

/** The weighted mean of cuts in use. Put in their place, it leaves the last proximal step as it was. */
export function aggregate(cuts: readonly BundleCut[]): BundleCut {
  const weight = cuts.reduce((sum, cut) => sum + cut.weight, 0);
  const slope = new Float64Array(cuts[0].slope.length);
  const mean = { slope, error: 0, weight, signedError: 0, distance: 0, concavity: 0 };
  for (const cut of cuts) {
    const share = cut.weight / weight;
    addMultiple(slope, share, cut.slope);
    mean.error += share * cut.error;
    mean.signedError += share * cut.signedError;
    mean.distance += share * cut.distance;
    mean.concavity += share * cut.concavity;
  }
  return mean;
}
