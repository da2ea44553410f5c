import type { ContestFile } from "../../harness/contract/contest.ts";
import { storedAccuracies } from "../../harness/rules/accuracies.ts";
import { plannedInstances } from "../../harness/rules/plan.ts";
import { sha256 } from "../../harness/util/hash.ts";
import { createRandom } from "../../harness/util/random.ts";
import {
  type SyntheticRun,
  syntheticContest,
  syntheticRun,
  writeSyntheticFolder,
} from "../report/synthetic.ts";

/** The default contest's shape: 9 problems of one size and 8 scalable ones, 41 instances. */
const SIZES = [
  ...[2, 2, 2, 2, 2, 2, 4, 5, 10].map((n, p) => ({
    problem: `fixed-${p + 1}`,
    n,
    group: n === 2 ? "n = 2" : "fixed",
  })),
  ...[5, 10, 15, 50].flatMap((n) =>
    Array.from({ length: 8 }, (_, p) => ({ problem: `scalable-${p + 1}`, n, group: `n = ${n}` })),
  ),
];
const ACCURACIES = storedAccuracies(1e-4).filter((accuracy) => accuracy <= 100 && accuracy >= 1e-6);

/** Each run converges linearly, at a rate set by its solver, size and condition, and some stall. */
function* drawRuns(contest: ContestFile): Generator<SyntheticRun> {
  const random = createRandom(sha256("large folder"));
  for (const instance of [...plannedInstances(contest, 1), ...plannedInstances(contest, 2)]) {
    const { n, variant } = instance;
    const condition = variant === 0 ? undefined : variant % 2 === 1 ? 1 : 100 ** random();
    const x = Array.from({ length: n }, random);
    for (const [s, { name }] of contest.solvers.entries()) {
      const weakness = s / contest.solvers.length;
      const pace = Math.sqrt(n) * 30 ** weakness * (condition ?? 1) ** (weakness / 2) * (0.5 + random());
      const stalls = random() < 0.6 * weakness ** 2;
      let calls = 1;
      const steps = ACCURACIES.slice(0, stalls ? 12 : undefined).map((accuracy): [number, number] => {
        const step: [number, number] = [calls, accuracy * (0.6 + 0.4 * random())];
        calls += Math.ceil(pace * random());
        return step;
      });
      const run = syntheticRun(name, instance, steps, x);
      yield { ...run, record: { ...run.record, condition, status: stalls ? "call-limit" : "finished" } };
    }
  }
}

/** A finished folder of at least `runs` runs, rounded up to whole variants. Its form is valid; its hashes are not. */
export function writeLargeFolder(directory: string, runs: number, solvers = 10): void {
  const contest = syntheticContest({
    solvers: Array.from({ length: solvers }, (_, s) => `solver-${s + 1}`),
    sizes: SIZES,
    config: { generator: { variants: Math.max(0, Math.ceil(runs / (solvers * SIZES.length)) - 1) } },
  });
  writeSyntheticFolder(directory, contest, drawRuns(contest));
}
