// What the organizer and the auditor both compute. None of it may change within a format.
import type { Announcement, Closing, Receipt } from "../contract/competition.ts";
import { hashOf } from "../util/hash.ts";
import { compareText } from "../util/text.ts";

export interface SeedParts {
  secret: string;
  announcement: string;
  entries: string;
  beacon?: string;
}

export function finalSeed({ secret, announcement, entries, beacon }: SeedParts): string {
  return hashOf({ secret, announcement, entries, beacon });
}

export function practiceSeed(secret: string): string {
  return hashOf({ secret, purpose: "practice" });
}

/** The secret is the salt, so that nobody can test a guess before the final. */
export function privateProblemHash(problem: unknown, secret: string): string {
  return hashOf({ problem, secret });
}

/** It binds the whole log, but not the time of closing, which an organizer could vary to pick a seed. */
export function entriesHash({ entries, previous }: Closing): string {
  return hashOf({ entries, previous });
}

/** For each team, the accepted entry that arrived last. In the order of the teams' names. */
export function lastEntries(receipts: Receipt[]): Receipt[] {
  const last = new Map<string, Receipt>();
  for (const receipt of receipts) {
    const other = last.get(receipt.team) ?? receipt;
    const lead =
      Date.parse(receipt.receivedAt) - Date.parse(other.receivedAt) || receipt.upload - other.upload;
    if (lead >= 0) last.set(receipt.team, receipt);
  }
  return [...last.values()].sort((a, b) => compareText(a.team, b.team));
}

export function isLate({ deadline }: Pick<Announcement, "deadline">, time: string): boolean {
  return deadline !== undefined && Date.parse(time) > Date.parse(deadline);
}

export const DAY_MS = 24 * 3600 * 1000;

/** Whether `time` counts against the daily limit of an entry that arrives at `now`. */
export function isWithinADay(time: string, now: string): boolean {
  return Date.parse(time) > Date.parse(now) - DAY_MS;
}

/** The announced rules, with the private problems after the others of stage two. */
export function finalRules(rules: Announcement["rules"], privateIds: string[]): Announcement["rules"] {
  if (privateIds.length === 0) return rules;
  const problems = [...(rules.generator.problems ?? rules.problems), ...privateIds];
  return { ...rules, generator: { ...rules.generator, problems } };
}
