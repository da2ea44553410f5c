import { ISOLATIONS, type Isolation, type Rules } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import type { ProblemEntry } from "../contract/problem-entry.ts";
import { listSome, plural } from "../util/text.ts";
import { formatCount, formatTolerance } from "./format.ts";
import type { Results } from "./results.ts";
import { memoryTables, NOT_MEASURED } from "./tables/memory.ts";
import { isolationsOf, LOCATIONS } from "./time-notes.ts";

export interface Fact {
  label: string;
  text: string;
  digest?: boolean;
}

const ISOLATION_USED: Record<Isolation, string> = {
  none: "none: solvers ran inside the referee's process",
  process: "process: each run in its own process, with no sandbox",
  sandbox: "sandbox: each run in its own process, with no network and no access to the problems",
};

const RANKING_USED: Record<Rules["ranking"], string> = {
  paper: "paper: instances solved, then efficiency relative to the other solvers",
  independent: "independent: instances solved, then the solver's own mean cost",
};

const SEED_SOURCE: Record<ContestFile["seedSource"], string> = {
  default: "the open default",
  given: "chosen by the organizer, not sealed",
  sealed: "sealed until the contest's end",
};

function isConstrained({ plan }: ContestFile): boolean {
  return plan.some(({ constraints }) => constraints.length > 0);
}

function countedCalls({ plan }: ContestFile): ("nf" | "ng" | "nc")[] {
  return plan.some(({ constraints }) => constraints.includes("functional"))
    ? ["nf", "ng", "nc"]
    : ["nf", "ng"];
}

export function costFormula(contest: ContestFile): string {
  const { weights } = contest.config;
  return countedCalls(contest)
    .filter((kind) => weights[kind] > 0)
    .map((kind) => (weights[kind] === 1 ? kind : `${weights[kind]}·${kind}`))
    .join(" + ");
}

function callLimit(limit: Rules["budget"]["nf"]): string {
  return typeof limit === "number" ? formatCount(limit) : `${formatCount(limit.perDimension)}·n`;
}

function machineOf({ contest: { machine, nodeVersion }, runs }: Results): string {
  const workers = [...new Set(runs.flatMap((run) => run.machine ?? []))].sort();
  return workers.length > 0
    ? `timed on ${plural(workers.length, "queue worker")}: ${listSome(workers, 10)}`
    : `${machine.cpu}, ${plural(machine.cores, "core")}, ${machine.platform} ${machine.arch}, Node ${nodeVersion}`;
}

function isolationUsed(results: Results): string {
  const { contest, order, runs } = results;
  const isolations = isolationsOf(results, runs);
  const exceptions = ISOLATIONS.filter((isolation) => isolation !== contest.isolation).flatMap(
    (isolation) => {
      const solvers = order.filter((solver) => isolations.get(solver)?.has(isolation));
      return solvers.length === 0 ? [] : `; but ${listSome(solvers, 3)} ran in ${LOCATIONS[isolation]}`;
    },
  );
  return ISOLATION_USED[contest.isolation] + exceptions.join("");
}

function memoryFact(results: Results): string {
  const { memoryControl } = results.contest;
  const control =
    memoryControl === "polling"
      ? "Limited by polling the solvers' processes, with no cgroup."
      : memoryControl && `Limited by ${memoryControl}.`;
  const use = memoryTables(results).length === 0 && `Use not measured. ${NOT_MEASURED}`;
  return [control, use].filter(Boolean).join(" ") || "Use measured for each run in a process.";
}

function reuseFacts({ runs }: Results): Fact[] {
  const sources = runs.flatMap(({ reused }) => reused ?? []);
  if (sources.length === 0) return [];
  const digests = [...new Set(sources)].sort();
  const text =
    `${formatCount(sources.length)} of the ${plural(runs.length, "run")}, from ` +
    `${plural(digests.length, "earlier contest")} (result digest ${listSome(digests, 5)})`;
  return [{ label: "Reused", text }];
}

/** What was published before the contest, and fixes its seed. */
function seedFacts({ commitment, competition }: ContestFile): Fact[] {
  if (competition === undefined) return [{ label: "Seed commitment", text: commitment, digest: true }];
  return [
    { label: "Announcement", text: competition.announcement, digest: true },
    { label: "Entries", text: competition.entries, digest: true },
    { label: "Beacon", text: competition.beacon ?? "none, so the organizer could have influenced the seed" },
  ];
}

function referenceFacts({ contest }: Results): Fact[] {
  const ids = contest.problems.filter(hasReferenceValue).map(({ id }) => id);
  if (ids.length === 0) return [];
  return [
    { label: "Optima", text: `reference values that Poisk found, not proven, for ${listSome(ids, 10)}` },
  ];
}

export function hasReferenceValue({ references = [] }: ProblemEntry): boolean {
  return references.some(({ given }) => given !== "optimalValue");
}

/** What "solved" means. */
export function targetOf(contest: ContestFile): string {
  const { tolerance, feasibility } = contest.config;
  const feasible = isConstrained(contest)
    ? `, violating no constraint by more than ${formatTolerance(feasibility)}`
    : "";
  return `f − f* ≤ ${formatTolerance(tolerance)}${feasible}`;
}

export function scopeOf({ contest, runs, order }: Results): string {
  const sizes = [
    plural(order.length, "solver"),
    plural(contest.problems.length, "problem"),
    plural(runs.length, "run"),
  ];
  return `${sizes.join(", ")}, ${contest.startedAt.slice(0, 10)}`;
}

/** How the contest was held, and what to check it against. */
export function factsOf(results: Results): Fact[] {
  const { contest, changes } = results;
  const { budget, stopAtTarget, ranking } = contest.config;
  const calls = countedCalls(contest).map((kind) => `${kind} ≤ ${callLimit(budget[kind])}`);
  const digestLabel = changes ? "Official result digest" : "Result digest";
  return [
    { label: "Ranking", text: RANKING_USED[ranking] },
    { label: "Isolation", text: isolationUsed(results) },
    { label: "Seed", text: SEED_SOURCE[contest.seedSource] },
    ...seedFacts(contest),
    contest.resultDigest === undefined
      ? { label: digestLabel, text: "none yet: the contest is partial" }
      : { label: digestLabel, text: contest.resultDigest, digest: true },
    { label: "Target", text: targetOf(contest) },
    ...referenceFacts(results),
    {
      label: "Budget",
      text: `${calls.join(", ")}, ${budget.seconds} s, ${formatCount(budget.memoryMiB)} MiB${stopAtTarget ? "; a run stops at the contest's target" : ""}`,
    },
    { label: "Memory", text: memoryFact(results) },
    { label: "Machine", text: machineOf(results) },
    ...(contest.jobs === undefined
      ? []
      : [{ label: "Jobs", text: `${plural(contest.jobs, "run")} at a time` }]),
    ...reuseFacts(results),
    { label: "Harness", text: `Poisk ${contest.harnessVersion}, format ${contest.formatVersion}` },
  ];
}
