import { arch, availableParallelism, cpus, platform, totalmem } from "node:os";
import { type ContestFile, FORMAT_VERSION } from "../contract/contest.ts";
import { LIMITS, MiB } from "../contract/limits.ts";
import { mostRuns } from "../rules/plan.ts";
import type { IsolationChoice } from "../runner/isolation/choose.ts";
import { isJavaScript } from "../staging/workspace.ts";
import { commitmentTo } from "../store/hashes.ts";
import { PoiskError } from "../util/errors.ts";
import { ownPackage } from "../util/paths.ts";
import { plural } from "../util/text.ts";
import type { Preparation } from "./prepare.ts";
import type { Seed } from "./seed.ts";

function warningsOn({ submissions }: Preparation, { isolation, warning }: IsolationChoice): string[] {
  const warnings = warning === undefined ? [] : [warning];
  const piped = submissions.filter(({ manifest }) => !isJavaScript(manifest)).map(({ name }) => name);
  if (isolation === "none" && piped.length > 0) {
    warnings.push(
      `Only JavaScript runs without isolation: ${piped.join(", ")} ran in plain processes, so times do not compare.`,
    );
  }
  return warnings;
}

/** contest.json as it stands before the first run: it commits to the seed without holding it. */
export function describeContest(preparation: Preparation, choice: IsolationChoice, seed: Seed): ContestFile {
  const { rules, submissions, rejected, problems, plan } = preparation;
  const contest: ContestFile = {
    formatVersion: FORMAT_VERSION,
    harnessVersion: ownPackage().version,
    nodeVersion: process.version,
    machine: {
      platform: platform(),
      arch: arch(),
      cpu: cpus()[0]?.model.trim() ?? "unknown",
      cores: availableParallelism(),
      memoryGiB: Math.round(totalmem() / MiB / 102.4) / 10,
    },
    startedAt: new Date().toISOString(),
    config: {
      ...rules,
      solvers: submissions.map(({ name }) => name),
      problems: problems.map(({ id }) => id),
    },
    isolation: choice.isolation,
    warnings: warningsOn(preparation, choice),
    seedSource: seed.source,
    commitment: commitmentTo(seed.seed),
    rejected,
    solvers: submissions.map(({ name, manifest, options, snapshot }) => ({
      name,
      manifest,
      options,
      hash: snapshot.hash,
      files: snapshot.files,
    })),
    problems: problems.map(({ snapshot: _snapshot, ...entry }) => entry),
    plan,
  };
  if (mostRuns(contest) <= LIMITS.runs) return contest;
  const size = `The contest would have ${plural(mostRuns(contest), "run")}, over the limit of ${plural(LIMITS.runs, "run")}.`;
  throw new PoiskError("config", `${size} Take fewer solvers, dimensions or generator.variants.`);
}
