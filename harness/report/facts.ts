import type { Isolation, Rules } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import { plural } from "../util/text.ts";
import { formatCount, formatTolerance, listSome } from "./format.ts";
import type { Results } from "./results.ts";

export interface Fact {
  label: string;
  text: string;
  digest?: boolean;
}

const ISOLATION_USED: Record<Isolation, string> = {
  none: "none: solvers ran inside the referee's process",
  process: "process: each run in its own process, with no sandbox",
  sandbox: "sandbox: each run in its own process, with no network and no sight of the problems",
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
  const { tolerance, feasibility, budget, stopAtTarget } = contest.config;
  const feasible = isConstrained(contest)
    ? `, violating no constraint by more than ${formatTolerance(feasibility)}`
    : "";
  const calls = countedCalls(contest).map((kind) => `${kind} ≤ ${callLimit(budget[kind])}`);
  const digestLabel = changes ? "Official result digest" : "Result digest";
  return [
    { label: "Isolation", text: ISOLATION_USED[contest.isolation] },
    { label: "Seed", text: SEED_SOURCE[contest.seedSource] },
    { label: "Seed commitment", text: contest.commitment, digest: true },
    contest.resultDigest === undefined
      ? { label: digestLabel, text: "none yet: the contest is partial" }
      : { label: digestLabel, text: contest.resultDigest, digest: true },
    { label: "Target", text: `f − f* ≤ ${formatTolerance(tolerance)}${feasible}` },
    {
      label: "Budget",
      text: `${calls.join(", ")}, ${budget.seconds} s, ${formatCount(budget.memoryMiB)} MiB${stopAtTarget ? "; a run stops at the contest's target" : ""}`,
    },
    { label: "Machine", text: machineOf(results) },
    { label: "Harness", text: `Poisk ${contest.harnessVersion}, format ${contest.formatVersion}` },
  ];
}
