import { instanceKey } from "../../contract/identity.ts";
import type { Stage } from "../../ranking/stage.ts";
import { chartData, chartRun } from "../chart-data.ts";
import { STAGE_FIGURES, stageFigureName } from "../figures/catalog.ts";
import type { ChartData } from "../figures/data.ts";
import { type Figure, isEmpty } from "../figures/figure.ts";
import { convergence, paths } from "../figures/instances.ts";
import { DISTINCT_STROKES } from "../figures/palette.ts";
import { placeByAccuracy, stageAgainstStage } from "../figures/rankings.ts";
import { figureCsv, standaloneSvg } from "../figures/standalone.ts";
import { formatCount } from "../format.ts";
import { warningsOf } from "../overview.ts";
import { type Results, rowOrder } from "../results.ts";
import { type Sample, sampleRuns } from "../sample.ts";
import type { Exported, ExportFile } from "./file.ts";

const MOST_INSTANCES = 500;

type Named = [name: string, figure: Figure];

function* overviewFigures(data: ChartData, stages: Stage[]): Generator<Named> {
  const chosen = data.order.slice(0, DISTINCT_STROKES);
  for (const { stage } of stages) {
    for (const { make, byMeasure } of STAGE_FIGURES) {
      for (const measure of byMeasure ? (["calls", "time"] as const) : (["calls"] as const)) {
        const choice = { data, stage: data.stages[stage - 1], measure, chosen };
        const figure = make(choice);
        yield [stageFigureName(figure, choice, byMeasure), figure];
      }
    }
  }
  for (const figure of [placeByAccuracy(data, chosen), stageAgainstStage(data)]) yield [figure.id, figure];
}

function* instanceFigures(
  results: Results,
  stages: Stage[],
  sample: Sample,
  data: ChartData,
): Generator<Named> {
  const instances = stages.flatMap((stage) => stage.instances.map((instance, i) => ({ stage, instance, i })));
  const first = instances.sort((a, b) => a.instance.variant - b.instance.variant).slice(0, MOST_INSTANCES);
  for (const { stage, instance, i } of first) {
    const runs = rowOrder(results, stage)
      .slice(0, DISTINCT_STROKES)
      .flatMap((s) => stage.runs[s][i] ?? [])
      .map((run) => chartRun(results, sample, run));
    for (const figure of [convergence(data, runs), ...(instance.n === 2 ? [paths(data, runs)] : [])])
      yield [`instances/${instanceKey(instance)}-${figure.id}`, figure];
  }
}

/** Each chart of the page as an SVG file and a CSV file. A chart with nothing to draw is left out. */
export async function svgExport(results: Results, stages: Stage[]): Promise<Exported> {
  const [Plot, { parseHTML }] = await Promise.all([import("@observablehq/plot"), import("linkedom")]);
  const sample = sampleRuns(results, Infinity);
  const data = chartData(results, sample);
  const tools = { Plot, document: parseHTML("<html></html>").document, order: results.order };
  function* files(): Generator<ExportFile> {
    for (const figures of [overviewFigures(data, stages), instanceFigures(results, stages, sample, data)]) {
      for (const [name, figure] of figures) {
        if (isEmpty(figure)) continue;
        yield { path: `${name}.svg`, text: standaloneSvg(figure, tools, warningsOf(results)) };
        yield { path: `${name}.csv`, text: figureCsv(figure) };
      }
    }
  }
  const instances = stages.reduce((count, stage) => count + stage.instances.length, 0);
  const remarks = [
    results.order.length > DISTINCT_STROKES &&
      `Only the first ${DISTINCT_STROKES} solvers are drawn. Choose others with --solvers.`,
    instances > MOST_INSTANCES &&
      `Only ${MOST_INSTANCES} of the ${formatCount(instances)} instances have figures of their own: the lowest-numbered variants.`,
  ];
  return { content: files(), remarks: remarks.filter((remark) => remark !== false) };
}
