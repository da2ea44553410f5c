import { Option } from "commander";
import type { EntryOutcome } from "../competition/receipt-file.ts";
import { toJson } from "../util/json.ts";
import { shownPath } from "../util/paths.ts";
import { plainLine } from "../util/text.ts";
import { renderCheck } from "./check.ts";

export const receiptOption = (): Option =>
  new Option("--receipt <file>", "where to save the signed receipt (default: receipt-TEAM-NUMBER.json)");

/** Prints an entry's checks and what became of it. A rejected entry exits with 1, as `check` does. */
export function showEntry(outcome: EntryOutcome, json: boolean | undefined): void {
  const { checks, receipt, receiptFile = "" } = outcome;
  const verdict = receipt
    ? [
        `The entry of ${receipt.team} is accepted. Its hash is ${receipt.hash}`,
        plainLine(
          `Keep the receipt ${shownPath(receiptFile)}. It proves the entry to \`poisk audit --receipt\`.`,
        ),
      ]
    : ["The entry is rejected. An earlier accepted entry of the team still counts."];
  console.log(json ? toJson(outcome, 2) : [...checks.map(renderCheck), ...verdict].join("\n"));
  if (!outcome.accepted) process.exitCode = 1;
}
