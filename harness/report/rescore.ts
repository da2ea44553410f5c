import { lstatSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { type Rules, rankingSchema, weightsSchema } from "../contract/config.ts";
import type { ContestFolder } from "../contract/contest.ts";
import { runKey } from "../contract/identity.ts";
import type { Row, RunRecord } from "../contract/record.ts";
import { storedAccuracies } from "../rules/accuracies.ts";
import { qualifiedSolvers } from "../rules/plan.ts";
import { POINTS_FILE } from "../store/layout.ts";
import { openContest } from "../store/read.ts";
import { PoiskError } from "../util/errors.ts";
import { sha256 } from "../util/hash.ts";
import { shownPath } from "../util/paths.ts";
import { suggest } from "../util/suggest.ts";
import { validate } from "../util/validate.ts";
import { requireUnofficial } from "./destination.ts";
import { formatTolerance } from "./format.ts";
import { type Results, resultsOf } from "./results.ts";
import { terminalReport } from "./terminal.ts";
import { type LabelledRanking, labelledRanking, writeResults } from "./write.ts";

const RESCORED_FOLDER = "rescored";

/** The rules that a report or an export may change. */
export const rescoringSchema = z.strictObject({
  ranking: rankingSchema.optional(),
  penalty: z.enum(["worst", "budget"]).optional(),
  /** Those left out keep the contest's values. */
  weights: z.partialRecord(z.enum(["nf", "ng", "nc"]), z.number()).optional(),
  solvers: z.array(z.string()).min(1).optional(),
  /** One of the stored accuracies, in place of the tolerance. */
  accuracy: z.number().positive().optional(),
});
type RescoringOptions = z.output<typeof rescoringSchema>;

const optionsSchema = rescoringSchema.extend({ out: z.string().min(1).optional() });
export type ReportOptions = z.input<typeof optionsSchema>;

export interface Report {
  /** Where ranking.json, report.md and report.html were written. */
  directory: string;
  ranking: LabelledRanking;
  /** The tables, for a terminal. */
  text: string;
}

function chooseSolvers({ contest }: ContestFolder, wanted: string[] | undefined): string[] {
  const names = contest.solvers.map(({ name }) => name);
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new PoiskError("usage", `No solver "${unknown}" took part. ${suggest(unknown, names)}`);
  }
  return names.filter((name) => wanted?.includes(name) ?? true);
}

function requireStored(accuracy: number, tolerance: number): void {
  const stored = storedAccuracies(tolerance);
  if (stored.includes(accuracy)) return;
  const nearest = [stored.find((other) => other < accuracy), stored.findLast((other) => other > accuracy)];
  const list = nearest.flatMap((other) => (other === undefined ? [] : formatTolerance(other))).join(" or ");
  throw new PoiskError(
    "usage",
    `The accuracy ${formatTolerance(accuracy)} is not stored. Use the nearest that is: ${list}.`,
  );
}

/** The runs with their `target` rows moved to the first checkpoint at the accuracy. */
export function retargeted(folder: ContestFolder, runs: RunRecord[], accuracy: number): RunRecord[] {
  const keys = new Set(runs.map(runKey));
  const targets = new Map<string, Row | null>();
  for (const { run, checkpoints } of folder.readPoints((key) => keys.has(key))) {
    const reached = checkpoints.find(({ fError }) => fError <= accuracy);
    if (reached === undefined) targets.set(run, null);
    else {
      const { x: _x, ...progress } = reached;
      // A checkpoint does not hold the norms.
      targets.set(run, { ...progress, gradientNorm: NaN, xError: NaN });
    }
  }
  return runs.map((run) => {
    const target = targets.get(runKey(run));
    if (target === undefined) {
      throw new PoiskError(
        "folder",
        `${POINTS_FILE} has no line for ${runKey(run)}, so its accuracy is unknown.`,
      );
    }
    return { ...run, target: run.fault === undefined ? target : null };
  });
}

interface Change {
  words: string;
  /** Its part of a folder's name. */
  tag: string;
}

function changesOf(
  official: Rules,
  { ranking, penalty, weights, tolerance }: Rules,
  subset: string[] | undefined,
): Change[] {
  const changes: Change[] = [];
  if (ranking !== official.ranking)
    changes.push({ words: `the ranking "${ranking}"`, tag: `ranking-${ranking}` });
  if (penalty !== official.penalty)
    changes.push({ words: `the penalty "${penalty}"`, tag: `penalty-${penalty}` });
  for (const kind of ["nf", "ng", "nc"] as const) {
    if (weights[kind] === official.weights[kind]) continue;
    changes.push({ words: `a weight of ${weights[kind]} for ${kind}`, tag: `${kind}-${weights[kind]}` });
  }
  if (tolerance !== official.tolerance) {
    const [own, asked] = [tolerance, official.tolerance].map(formatTolerance);
    const caveat =
      tolerance < official.tolerance
        ? ` (solvers were asked only for ${asked}, and may have stopped there)`
        : "";
    changes.push({ words: `the accuracy ${own}${caveat}`, tag: `accuracy-${own}` });
  }
  if (subset !== undefined) {
    const hash = sha256(subset.join()).slice(0, 8);
    changes.push({ words: `only ${subset.join(", ")}`, tag: `solvers-${hash}` });
  }
  return changes;
}

/** The folder may be a stranger's, so a link planted in it is not followed. */
function rescoredFolder(directory: string, changes: Change[]): string {
  const folder = join(directory, RESCORED_FOLDER, changes.map(({ tag }) => tag).join("_") || "same-rules");
  for (const path of [dirname(folder), folder]) {
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new PoiskError(
        "folder",
        `${shownPath(path)} is a link or a file, not a folder. Remove it, or give --out.`,
      );
    }
  }
  return folder;
}

/** The folder under other rules, and what differs from its own. */
export function rescore(
  folder: ContestFolder,
  { ranking, penalty, weights, solvers, accuracy }: RescoringOptions,
): { results: Results; changes: Change[] } {
  const official = folder.contest.config;
  const names = chooseSolvers(folder, solvers);
  const config = {
    ...official,
    solvers: names,
    ranking: ranking ?? official.ranking,
    penalty: penalty ?? official.penalty,
    weights: validate(weightsSchema, { ...official.weights, ...weights }, "The weights", "usage"),
    tolerance: accuracy ?? official.tolerance,
  };
  requireStored(config.tolerance, official.tolerance);
  const changes = changesOf(
    official,
    config,
    names.length < folder.contest.solvers.length ? names : undefined,
  );

  const kept = folder.runs.filter(({ solver }) => names.includes(solver));
  const contest = {
    ...folder.contest,
    config,
    solvers: folder.contest.solvers.filter(({ name }) => names.includes(name)),
  };
  const runs = config.tolerance === official.tolerance ? kept : retargeted(folder, kept, config.tolerance);
  const results = resultsOf(
    { ...folder, contest, runs },
    {
      changes: changes.map(({ words }) => words),
      finalists: qualifiedSolvers(folder.contest, folder.runs).filter((name) => names.includes(name)),
    },
  );
  return { results, changes };
}

/** Ranks and renders a contest folder again. It runs no solver and leaves the official files alone. */
export async function reportContest(directory: string, options: ReportOptions = {}): Promise<Report> {
  const { out, ...rescoring } = validate(optionsSchema, options, "The report's options", "usage");
  if (out !== undefined) requireUnofficial(out);
  const { results, changes } = rescore(openContest(directory), rescoring);
  const destination = out ?? rescoredFolder(directory, changes);
  await writeResults(results, destination);
  return { directory: destination, ranking: labelledRanking(results), text: terminalReport(results) };
}
