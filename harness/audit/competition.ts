import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import {
  entriesHash,
  finalRules,
  finalSeed,
  isLate,
  isWithinADay,
  lastEntries,
  privateProblemHash,
} from "../competition/derivations.ts";
import { COMPETITION_LIMITS } from "../competition/limits.ts";
import { EntryLog } from "../competition/log.ts";
import {
  type Announcement,
  announcementSchema,
  type Closing,
  type Receipt,
} from "../contract/competition.ts";
import type { ContestFile, Entrant } from "../contract/contest.ts";
import type { ProblemEntry, Reference } from "../contract/problem-entry.ts";
import { defaultOptions } from "../rules/entrants.ts";
import { fileInside } from "../store/files.ts";
import { commitmentTo } from "../store/hashes.ts";
import { ANNOUNCEMENT_FILE, CONTEST_FILE, ENTRY_LOG_FILE } from "../store/layout.ts";
import { readJson } from "../store/read.ts";
import { hashOf } from "../util/hash.ts";
import { plural } from "../util/text.ts";
import { validateStored } from "../util/validate.ts";
import { describeDifference, type Findings, firstDifference } from "./findings.ts";
import { checkReceipt, readReceipt } from "./receipt.ts";
import { publishedHash } from "./seal.ts";

/** What an auditor got from outside the folder. */
export const competitionEvidenceSchema = z.object({
  announcement: publishedHash,
  entries: publishedHash,
  beacon: z.string().trim().min(1).optional(),
  /** The path of a team's receipt. */
  receipt: z.string().min(1).optional(),
});
type Evidence = z.output<typeof competitionEvidenceSchema>;

/** `proved` holds only if the audit has no findings. */
export interface CompetitionStatement {
  proved: string[];
  unproved: string[];
}

const ANNOUNCED = "the announcement";

/** The references of secret draws need the final's seed, so no announcement holds them. */
function announcedPart(problem: ProblemEntry, { plan }: ContestFile): ProblemEntry {
  const isOfDraw = ({ n, variant }: Reference): boolean =>
    variant > 0 && plan.some((size) => size.problem === problem.id && size.n === n && size.drawn);
  const references = problem.references?.filter((reference) => !isOfDraw(reference));
  return { ...problem, references: references?.length ? references : undefined };
}

function checkProblems(
  directory: string,
  contest: ContestFile,
  announcement: Announcement,
  findings: Findings,
): void {
  const isAnnounced = ({ id }: { id: string }): boolean =>
    announcement.problems.some((other) => other.id === id);
  for (const announced of announcement.problems) {
    const held = contest.problems.find(({ id }) => id === announced.id);
    const difference = held && firstDifference(announcedPart(held, contest), announced);
    if (!held) findings.add(announced.id, "was announced, but is not among the final's problems");
    else if (difference) findings.add(announced.id, describeDifference(difference, ANNOUNCED));
  }
  // As they are written, since reading may leave out keys.
  const { problems } = readJson(directory, CONTEST_FILE) as ContestFile;
  const revealed = problems.filter((problem) => !isAnnounced(problem));
  for (const [i, problem] of revealed.entries()) {
    if (
      privateProblemHash(announcedPart(problem, contest), contest.competition?.secret ?? "") !==
      announcement.privateProblems[i]
    )
      findings.add(problem.id, "is neither an announced problem nor a private one with an announced hash");
  }
  if (revealed.length < announcement.privateProblems.length) {
    const count = plural(announcement.privateProblems.length, "private problem");
    findings.add("private problems", `${ANNOUNCED} has ${count}, but the final has ${revealed.length}`);
  }
  const { solvers: _solvers, ...rules } = contest.config;
  const expected = finalRules(
    announcement.rules,
    revealed.map(({ id }) => id),
  );
  const difference =
    firstDifference(rules, expected, "config") ??
    firstDifference(contest.library?.hash, announcement.library, "library.hash");
  if (difference) findings.add("rules", describeDifference(difference, ANNOUNCED));
}

function checkEntrants(
  contest: ContestFile,
  announcement: Announcement,
  entries: Receipt[],
  findings: Findings,
): void {
  const unexpected = new Map(contest.solvers.map((entrant) => [entrant.name, entrant]));
  const expect = (name: string, witness: string, fields: (entrant: Entrant) => object): void => {
    const entrant = unexpected.get(name);
    unexpected.delete(name);
    const held = entrant && { ...entrant, built: entrant.built?.hash };
    const difference = entrant && firstDifference(held, { ...held, built: undefined, ...fields(entrant) });
    if (!entrant) findings.add(name, `is missing from the final, though ${witness} has it`);
    else if (difference) findings.add(name, describeDifference(difference, witness));
  };
  for (const baseline of announcement.baselines)
    expect(baseline.name, ANNOUNCED, () => ({ ...baseline, stream: undefined }));
  for (const { team, hash, built } of entries) {
    expect(team, "its accepted entry", ({ manifest }) => ({
      hash,
      built,
      options: defaultOptions(manifest),
      stream: hash,
      isolation: "sandbox",
    }));
  }
  for (const name of unexpected.keys())
    findings.add(name, "is neither an announced baseline nor an entry in the log");
}

function checkLog(
  announcement: Announcement,
  receipts: Receipt[],
  closing: Closing,
  findings: Findings,
): void {
  const { deadline, submissionsPerDay = Infinity } = announcement;
  for (const { team, number, receivedAt } of receipts) {
    const subject = `${ENTRY_LOG_FILE}, line ${number}`;
    if (isLate(announcement, receivedAt))
      findings.add(subject, `the entry of ${team} arrived at ${receivedAt}, after the deadline ${deadline}`);
    const isBefore = (other: Receipt): boolean =>
      other.team === team &&
      Date.parse(other.receivedAt) <= Date.parse(receivedAt) &&
      isWithinADay(other.receivedAt, receivedAt);
    if (submissionsPerDay < receipts.length && receipts.filter(isBefore).length > submissionsPerDay)
      findings.add(
        subject,
        `the entry of ${team} is past the announced limit of ${submissionsPerDay} in 24 hours`,
      );
  }
  const last = lastEntries(receipts).map(({ team, hash }) => ({ team, hash }));
  const difference = firstDifference(closing.entries, last, "entries");
  if (difference)
    findings.add(`${ENTRY_LOG_FILE}, line ${closing.number}`, describeDifference(difference, "the log"));
}

function checkSeedParts(
  contest: ContestFile,
  announcement: Announcement,
  hashes: { announcement: string; entries: string },
  evidence: Evidence,
  findings: Findings,
): void {
  const { secret = "", beacon, ...recorded } = contest.competition ?? {};
  const difference = firstDifference(recorded, hashes, "competition");
  if (difference) findings.add(CONTEST_FILE, describeDifference(difference, "the folder"));
  if (commitmentTo(secret) !== announcement.commitment)
    findings.add("seed", `the secret is not the one that ${ANNOUNCED} sealed`);
  if ((beacon === undefined) !== (announcement.beacon === undefined))
    findings.add(
      "seed",
      beacon === undefined
        ? "the announced beacon was not used"
        : "a beacon was used, but none was announced",
    );
  if (contest.seed !== finalSeed({ ...hashes, secret, beacon }))
    findings.add("seed", "it does not follow from the secret, the announcement, the entries and the beacon");
  for (const [name, own] of Object.entries({ ...hashes, beacon })) {
    const published = evidence[name as keyof Evidence];
    if (published !== undefined && published !== own)
      findings.add(name, `the folder's is ${own ?? "absent"}, not the published ${published}`);
  }
}

function statementOf(
  contest: ContestFile,
  announcement: Announcement,
  { closedAt }: Closing,
  evidence: Evidence,
): CompetitionStatement {
  const whose = (isPublished: unknown): string => (isPublished ? "published" : "folder's");
  const { beacon } = contest.competition ?? {};
  const unproved: [boolean, string][] = [
    [
      !evidence.announcement,
      "That the rules and the secret were fixed before any entry: give the published --announcement.",
    ],
    [!evidence.entries, "That the entries were fixed before the final: give the published --entries."],
    [
      !evidence.receipt,
      "That the log holds what the teams sent: each team can check its own entry with --receipt.",
    ],
    [
      beacon === undefined,
      "That the organizer did not pick the seed: with no beacon, they could try many last entries of their own.",
    ],
    [
      beacon !== undefined && !evidence.beacon,
      `That "${beacon}" is the beacon's true value: give it with --beacon. The beacon is: ${announcement.beacon}`,
    ],
    [
      announcement.deadline !== undefined && !isLate(announcement, closedAt),
      `That every team had its full time: entries closed at ${closedAt}, before the deadline ${announcement.deadline}.`,
    ],
    [
      contest.problems.some(({ references = [] }) => references.some(({ variant }) => variant > 0)),
      "That the organizer did not choose the reference values of secret draws: they were found after entries closed.",
    ],
  ];
  return {
    proved: [
      `The rules, problems and baselines are those of the ${whose(evidence.announcement)} announcement.`,
      `Each team's last entry in the ${whose(evidence.entries)} list ran with its manifest's defaults, and no other entry did.`,
      `The seed follows from the sealed secret, the announcement${beacon === undefined ? " and the entries" : `, the entries and the ${evidence.beacon ? "given" : "folder's"} beacon`}.`,
    ],
    unproved: unproved.filter(([applies]) => applies).map(([, line]) => line),
  };
}

/** Holds a final against its announcement and its log, and those against the auditor's evidence. */
export function checkCompetition(
  directory: string,
  contest: ContestFile,
  evidence: Evidence,
  findings: Findings,
): CompetitionStatement {
  const nothing = { proved: [], unproved: [] };
  const receipt = evidence.receipt === undefined ? undefined : readReceipt(evidence.receipt);
  if (!contest.competition && !existsSync(join(directory, ENTRY_LOG_FILE))) {
    if (evidence.announcement ?? evidence.entries ?? evidence.beacon ?? receipt)
      findings.add(
        CONTEST_FILE,
        "this contest is not the final of a competition: it has no announcement and no log",
      );
    return nothing;
  }
  const announced = findings.attempt(ANNOUNCEMENT_FILE, () => {
    const json = readJson(directory, ANNOUNCEMENT_FILE);
    return { hash: hashOf(json), announcement: validateStored(announcementSchema, json, ANNOUNCEMENT_FILE) };
  });
  if (announced === undefined) return nothing;
  const { hash, announcement } = announced;
  checkProblems(directory, contest, announcement, findings);
  const log = findings.attempt(ENTRY_LOG_FILE, () => {
    const path = fileInside(directory, ENTRY_LOG_FILE, COMPETITION_LIMITS.logBytes);
    return new EntryLog(path, hash, announcement.publicKey).refresh();
  });
  const ran = receipt && checkReceipt(receipt, { ...announced, log, contest }, findings);
  if (log?.closing === undefined) {
    if (log) findings.add(ENTRY_LOG_FILE, "does not end with the line that closed the entries");
    return nothing;
  }
  const { receipts, closing } = log;
  checkLog(announcement, receipts, closing, findings);
  checkEntrants(contest, announcement, lastEntries(receipts), findings);
  checkSeedParts(
    contest,
    announcement,
    { announcement: hash, entries: entriesHash(closing) },
    evidence,
    findings,
  );
  const { proved, unproved } = statementOf(contest, announcement, closing, evidence);
  return { proved: ran ? [ran, ...proved] : proved, unproved };
}
