import { resolve } from "node:path";
import { lastEntries } from "../competition/derivations.ts";
import type { EntryLog } from "../competition/log.ts";
import { isSignedBy, lineHash } from "../competition/signatures.ts";
import { type Announcement, type Receipt, receiptSchema } from "../contract/competition.ts";
import type { ContestFile } from "../contract/contest.ts";
import { readSettingsFile } from "../discovery/settings-file.ts";
import { shownPath } from "../util/paths.ts";
import { parseJson, validate } from "../util/validate.ts";
import type { Findings } from "./findings.ts";

interface Final {
  /** The announcement's. */
  hash: string;
  announcement: Announcement;
  /** Absent where it cannot be read. */
  log: EntryLog | undefined;
  contest: ContestFile;
}

export function readReceipt(path: string): Receipt {
  const source = `the receipt ${shownPath(resolve(path))}`;
  const json = parseJson(readSettingsFile(path, source, "usage"), source, "usage");
  return validate(receiptSchema, json, source, "usage");
}

/** What happened to the entry, unless exactly its files ran. */
function fateOf(receipt: Receipt, { hash, announcement, log, contest }: Final): string | undefined {
  if (receipt.announcement !== hash)
    return `it is for the announcement ${receipt.announcement}, but this folder's is ${hash}`;
  if (!isSignedBy(receipt, announcement.publicKey))
    return "it is not signed by the announced key: it was changed, or the organizer did not make it";
  const entry = `the entry of ${receipt.team} that arrived at ${receipt.receivedAt}`;
  if (log === undefined) return `${entry} cannot be looked up, since the log is damaged`;
  const line = log.receipts[receipt.number - 1];
  if (line === undefined || lineHash(line) !== lineHash(receipt))
    return `${entry} was accepted, but is missing from the log. The receipt proves that the organizer changed the log`;

  const last = lastEntries(log.receipts).find(({ team }) => team === receipt.team) as Receipt;
  if (last.hash !== receipt.hash) {
    const later = `a later entry of the team, which arrived at ${last.receivedAt} and has the hash ${last.hash}`;
    return `${entry} did not run. It was replaced by ${later}. If you sent that one, audit with its receipt. If not, someone else entered it in your name`;
  }
  const entrant = contest.solvers.find(({ name }) => name === receipt.team);
  if (entrant === undefined) return `${entry} was accepted, but was left out of the final`;
  if (entrant.hash !== receipt.hash) return `${entry} did not run: other files ran under the team's name`;
  return undefined;
}

/** Gives the sentence that tells an author that their files ran, or else adds a finding. */
export function checkReceipt(receipt: Receipt, final: Final, findings: Findings): string | undefined {
  const fate = fateOf(receipt, final);
  if (fate === undefined)
    return `Exactly the files of the receipt ran as ${receipt.team}. Their hash is ${receipt.hash}.`;
  findings.add("receipt", fate);
  return undefined;
}
