import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { ContestFile } from "../../harness/contract/contest.ts";
import { plannedInstances } from "../../harness/rules/plan.ts";
import { type SyntheticRun, syntheticContest, syntheticRun, writeSyntheticFolder } from "./synthetic.ts";

export const HOSTILE =
  '</script><img src=x onerror="alert(1)"> **b** [l](http://a.invalid) | \\input{x} $a_b$ & 5% \u001b[31m\n# h';

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "poisk отчёт "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export interface Sample {
  contest: ContestFile;
  runs: SyntheticRun[];
}

/**
 * Three solvers on 3 + 6 instances. "steady" reaches 1e-2 in 10·n calls and the target in 20·n. "rough" reaches
 * 1e-2 in n calls, and the target in 2·n but only at n = 2. "memo" solves stage one at once and crashes on variants.
 */
export function smallContest(): Sample {
  const contest = syntheticContest({
    solvers: ["rough", "steady", "memo"],
    sizes: [
      { problem: "bowl", n: 2, group: "n = 2" },
      { problem: "ridge", n: 5, group: "n = 5" },
      { problem: "ridge", n: 10, group: "n = 10" },
    ],
    config: { generator: { variants: 2 } },
  });
  const runs = [...plannedInstances(contest, 1), ...plannedInstances(contest, 2)].flatMap((instance) => {
    const { n, stage, variant } = instance;
    const memo = syntheticRun("memo", instance, stage === 1 ? [[1, 0]] : []);
    if (stage === 2) Object.assign(memo.record, { status: "crashed", message: "unknown start" });
    const field = [
      syntheticRun("steady", instance, [
        [1, 50],
        [10 * n, 0.01],
        [20 * n, 1e-5],
      ]),
      syntheticRun("rough", instance, [
        [1, 50],
        [n, 0.008],
        [2 * n, n === 2 ? -1e-15 : 0.004],
      ]),
      memo,
    ];
    for (const { record } of field) record.condition = [undefined, 1, 20][variant];
    return field;
  });
  return { contest, runs };
}

/** The small contest with hostile text in every field that a stranger writes. */
export function hostileContest(): Sample {
  const { contest, runs } = smallContest();
  contest.config.name = HOSTILE;
  contest.warnings = [HOSTILE];
  contest.rejected = [{ name: HOSTILE, reason: HOSTILE }];
  contest.machine.cpu = HOSTILE;
  for (const { manifest } of contest.solvers)
    Object.assign(manifest, { description: HOSTILE, authors: [HOSTILE] });
  for (const problem of contest.problems) problem.description = HOSTILE;
  for (const item of [...contest.plan, ...runs.map(({ record }) => record)])
    if (item.n === 5) item.group = HOSTILE;
  for (const { record } of runs) if (record.message) record.message = `=${HOSTILE}`;
  runs[1].record.fault = HOSTILE;
  return { contest, runs };
}

export function makePartial({ contest, runs }: Sample, ended: number): Sample {
  return {
    contest: { ...contest, seed: undefined, finishedAt: undefined, resultDigest: undefined },
    runs: runs.slice(0, ended),
  };
}

export function folderOf({ contest, runs }: Sample): string {
  const folder = join(scratchFolder(), "contest");
  writeSyntheticFolder(folder, contest, runs);
  return folder;
}
