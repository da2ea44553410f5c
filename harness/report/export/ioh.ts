import type { Stage } from "../../ranking/stage.ts";
import type { Results } from "../results.ts";
import { type Exported, type ExportFile, linesOf, poolingRemarks } from "./file.ts";
import { type Trial, trialProvenance, trialRemarks, trialSets } from "./trials.ts";

/** IOHanalyzer reads this layout only from version 0.3.3 on, and compares versions as text. */
const VERSION = "0.3.5";
const COLUMNS = ["evaluations", "raw_y"];

function written({ instance, steps, bestPoint }: Trial): { data: string; entry: object } {
  const last = steps[steps.length - 1];
  const best = steps.find(({ error }) => error === last.error) ?? last;
  return {
    data: linesOf([
      COLUMNS.join(" "),
      ...steps.map(({ evaluations, error }) => `${evaluations} ${error.toExponential()}`),
    ]),
    entry: {
      instance,
      evals: last.evaluations,
      best: { evals: best.evaluations, y: best.error, x: bestPoint },
    },
  };
}

/** A folder a solver, with a JSON index a problem and a .dat file a dimension. */
function* dataFiles(results: Results, stages: Stage[]): Generator<ExportFile> {
  for (const { solver, problem, functionId, byDimension } of trialSets(results, stages, written)) {
    const scenarios = [];
    for (const [dimension, trials] of byDimension) {
      const path = `data_f${functionId}_${problem}/IOHprofiler_f${functionId}_DIM${dimension}.dat`;
      yield { path: `${solver}/${path}`, text: trials.map(({ data }) => data).join("") };
      scenarios.push({ dimension, path, runs: trials.map(({ entry }) => entry) });
    }
    const index = {
      version: VERSION,
      suite: "poisk",
      function_id: functionId,
      function_name: problem,
      maximization: false,
      algorithm: { name: solver, info: trialProvenance(results, stages) },
      attributes: COLUMNS,
      scenarios,
    };
    yield {
      path: `${solver}/IOHprofiler_f${functionId}_${problem}.json`,
      text: linesOf([JSON.stringify(index)]),
    };
  }
}

export function iohExport(results: Results, stages: Stage[]): Exported {
  return {
    content: dataFiles(results, stages),
    remarks: [...trialRemarks(results, stages), ...poolingRemarks(stages)],
  };
}
