import { runKey } from "../contract/identity.ts";
import type { RunRecord } from "../contract/record.ts";
import { formatCount } from "./format.ts";
import { type Progress, pathOf, progressOf } from "./progress.ts";
import type { Results } from "./results.ts";

/** The most runs that report.md and report.html list one by one, and read the checkpoints of. */
const MOST_LISTED_RUNS = 5000;

export interface Sample {
  runs: RunRecord[];
  /** Of each of those runs. */
  progress: Map<RunRecord, Progress>;
  /** The most failures to list for one solver. */
  failuresEach: number;
  /** Says what was left out, if anything was. */
  note?: string;
}

function readProgress(results: Results, runs: RunRecord[]): Map<RunRecord, Progress> {
  const byKey = new Map(runs.map((run) => [runKey(run), run]));
  const progress = new Map(runs.map((run): [RunRecord, Progress] => [run, { steps: [] }]));
  for (const points of results.readPoints((key) => byKey.has(key))) {
    const run = byKey.get(points.run);
    if (run !== undefined) progress.set(run, { steps: progressOf(run, points), path: pathOf(run, points) });
  }
  return progress;
}

/** The runs to list: whole instances, stage one first, then each problem's first variant, and so on. */
export function sampleRuns(results: Results, most = MOST_LISTED_RUNS): Sample {
  const { stages, runs, order } = results;
  if (runs.length <= most) return { runs, progress: readProgress(results, runs), failuresEach: runs.length };
  const instances = stages
    .flatMap((stage) => stage.instances.map(({ variant }, i) => ({ stage, variant, i })))
    .sort((a, b) => a.variant - b.variant);
  const listed = new Set<RunRecord>();
  for (const { stage, i } of instances) {
    const onInstance = stage.runs.map((own) => own[i]).filter((run) => run !== undefined);
    if (listed.size + onInstance.length > most) break;
    for (const run of onInstance) listed.add(run);
  }
  const note =
    `Only ${formatCount(listed.size)} of the ${formatCount(runs.length)} runs are listed one by one: stage one ` +
    "first, then the lowest-numbered variants. The standings count every run, and " +
    "poisk export --format csv lists them all.";
  const kept = runs.filter((run) => listed.has(run));
  return {
    runs: kept,
    progress: readProgress(results, kept),
    failuresEach: Math.ceil(most / order.length),
    note,
  };
}
