import type { RunRecord } from "../contract/record.ts";
import { formatCount } from "./format.ts";
import type { Results } from "./results.ts";

/** The most runs that report.md and report.html list one by one. */
const MOST_LISTED_RUNS = 5000;

export interface Sample {
  runs: RunRecord[];
  /** The most failures to list for one solver. */
  failuresEach: number;
  /** Says what was left out, if anything was. */
  note?: string;
}

/** The runs to list: whole instances, stage one first, then each problem's first variant, and so on. */
export function sampleRuns({ stages, runs, order }: Results): Sample {
  if (runs.length <= MOST_LISTED_RUNS) return { runs, failuresEach: runs.length };
  const instances = stages
    .flatMap((stage) => stage.instances.map(({ variant }, i) => ({ stage, variant, i })))
    .sort((a, b) => a.variant - b.variant);
  const listed = new Set<RunRecord>();
  for (const { stage, i } of instances) {
    const field = stage.runs.map((own) => own[i]).filter((run) => run !== undefined);
    if (listed.size + field.length > MOST_LISTED_RUNS) break;
    for (const run of field) listed.add(run);
  }
  const note =
    `Only ${formatCount(listed.size)} of the ${formatCount(runs.length)} runs are listed one by one: stage one ` +
    "first, then the lowest-numbered variants. The standings and all summaries count every run, and " +
    "poisk export --format csv lists them all.";
  return {
    runs: runs.filter((run) => listed.has(run)),
    failuresEach: Math.ceil(MOST_LISTED_RUNS / order.length),
    note,
  };
}
