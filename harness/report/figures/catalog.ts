import {
  byCondition,
  byDimension,
  type Choice,
  dataProfile,
  performanceProfile,
  targetProfile,
  wins,
} from "./costs.ts";
import type { Figure } from "./figure.ts";
import { relativeTimeByPrice, timeByPrice } from "./rankings.ts";

/** The figures of one stage, in the page's order. Some come once by calls and once by time. */
export const STAGE_FIGURES: { make(choice: Choice): Figure; byMeasure: boolean }[] = [
  { make: performanceProfile, byMeasure: true },
  { make: dataProfile, byMeasure: false },
  { make: targetProfile, byMeasure: false },
  { make: byDimension, byMeasure: true },
  { make: timeByPrice, byMeasure: false },
  { make: relativeTimeByPrice, byMeasure: false },
  { make: byCondition, byMeasure: true },
  { make: wins, byMeasure: true },
];

/** A file's name without its extension. */
export function stageFigureName({ id }: Figure, { stage, measure }: Choice, byMeasure: boolean): string {
  return `stage-${stage.stage}-${id}${byMeasure ? `-${measure}` : ""}`;
}
