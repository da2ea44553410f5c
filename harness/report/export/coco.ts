import type { Results } from "../results.ts";
import { type ExportFile, linesOf } from "./file.ts";
import { provenance, type Trial, trialSets } from "./trials.ts";

/** cocopp refuses a suite that it does not know. */
const SUITE = "bbob";

/** As C's %.Ne, whose exponent has at least two digits. */
function exponential(value: number, digits: number): string {
  return value.toExponential(digits).replace(/e([+-])(\d)$/, "e$10$2");
}

function signed(value: number): string {
  return (value < 0 ? "" : "+") + exponential(value, 9);
}

function written({ instance, optimalValue, steps }: Trial): { data: string; entry: string } {
  const header =
    `% f evaluations | g evaluations | best noise-free fitness - Fopt (${exponential(optimalValue, 12)}) + sum g_i+ | ` +
    "measured fitness | best measured fitness or single-digit g-values | x1 | x2...";
  const lines = steps.map(({ evaluations, nc, error }) => {
    const value = signed(optimalValue + error);
    return `${evaluations} ${nc} ${signed(error)} ${value} ${value}`;
  });
  const last = steps[steps.length - 1];
  return {
    data: linesOf([header, ...lines]),
    entry: `${instance}:${last.evaluations}|${exponential(last.error, 1)}`,
  };
}

/** A folder a solver, with an .info file a problem and a .dat and a .tdat file a dimension. */
export function* cocoExport(results: Results): Generator<ExportFile> {
  const precision = exponential(results.contest.config.tolerance, 3);
  for (const { solver, problem, functionId, byDimension } of trialSets(results, written)) {
    const index: string[] = [];
    for (const [dimension, trials] of byDimension) {
      const stem = `data_f${functionId}/bbobexp_f${functionId}_DIM${dimension}`;
      const text = trials.map(({ data }) => data).join("");
      for (const extension of ["dat", "tdat"]) yield { path: `${solver}/${stem}.${extension}`, text };
      index.push(
        `suite = '${SUITE}', funcId = ${functionId}, DIM = ${dimension}, Precision = ${precision}, algId = '${solver}', ` +
          "coco_version = '2.6.0', logger = 'bbob', data_format = 'bbob-new2'",
        `% Problem ${problem}; ${provenance(results)}`,
        [`${stem}.dat`, ...trials.map(({ entry }) => entry)].join(", "),
      );
    }
    yield { path: `${solver}/bbobexp_f${functionId}.info`, text: linesOf(index) };
  }
}
