import type { Isolation } from "../contract/config.ts";
import type { ContestFile, Entrant } from "../contract/contest.ts";
import type { RunRecord } from "../contract/record.ts";
import { listSome, plural } from "../util/text.ts";
import type { Results } from "./results.ts";

export const LOCATIONS: Record<Isolation, string> = {
  none: "the referee's thread",
  process: "a process",
  sandbox: "the sandbox",
};

/** Format 1 records only the contest's isolation. Under "none", only JavaScript ran in the referee's thread. */
export function isolationOf(contest: ContestFile, { isolation, manifest }: Entrant): Isolation {
  if (isolation !== undefined) return isolation;
  const isJavaScript = manifest.entry !== undefined && !manifest.entry.endsWith(".py");
  return contest.isolation === "none" && !isJavaScript ? "process" : contest.isolation;
}

/** Where each solver's runs were made. A queue worker or a reused run can differ from the entrant's own setting. */
export function isolationsOf({ contest }: Results, runs: RunRecord[]): Map<string, Set<Isolation>> {
  const planned = new Map(contest.solvers.map((entrant) => [entrant.name, isolationOf(contest, entrant)]));
  const found = new Map<string, Set<Isolation>>();
  for (const { solver, isolation = planned.get(solver) ?? contest.isolation } of runs) {
    found.set(solver, (found.get(solver) ?? new Set<Isolation>()).add(isolation));
  }
  return found;
}

function roundTripNote({ roundTripSeconds, formatVersion }: ContestFile): string | false {
  if (roundTripSeconds === undefined) return false;
  const trip = `${(roundTripSeconds * 1e6).toFixed(1)} µs for an idle solver`;
  return formatVersion === 1
    ? `In a process, the time includes a round trip for each call: ${trip}.`
    : `In a process, the round trip of each call (${trip} in JavaScript) is part of the total time, but not of the method's own time.`;
}

/** What a time measures. */
export function clockNote({ formatVersion }: ContestFile): string {
  return formatVersion === 1
    ? "Times are wall-clock times."
    : "A time is the processor time of all the solver's threads, and its own sleep. Pauses and waits for a processor do not count.";
}

/** What a reader must know before comparing the times of these runs. Every table and chart of times has them. */
export function timeNotes(results: Results, runs: RunRecord[]): string[] {
  const isolations = isolationsOf(results, runs);
  const solversIn = (...wanted: Isolation[]): string[] =>
    results.order.filter((solver) => wanted.some((isolation) => isolations.get(solver)?.has(isolation)));
  const [inThread, inProcess] = [solversIn("none"), solversIn("process", "sandbox")];
  const reused = runs.filter((run) => run.reused !== undefined).length;
  const notes = [
    inThread.length > 0 &&
      inProcess.length > 0 &&
      `Times do not compare between solvers in a process (${listSome(inProcess, 10)}) and solvers in the ` +
        `referee's thread (${listSome(inThread, 10)}). A process starts cold, and each of its calls takes longer.`,
    inProcess.length > 0 && roundTripNote(results.contest),
    reused > 0 && `The times of ${plural(reused, "reused run")} were measured in an earlier contest.`,
  ];
  return notes.filter((note) => note !== false);
}
