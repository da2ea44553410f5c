import { stageName } from "../../report/format.ts";
import { html, type Markup } from "../../report/page/markup.ts";
import type { EntryStatus } from "../site.ts";
import type { PracticeStatus } from "../work/practice-queue.ts";

const CHECK_TEXTS: Record<EntryStatus["status"], string> = {
  waiting: "Waiting for its check",
  checking: "Being checked",
  accepted: "Accepted",
  rejected: "Rejected",
};

const PRACTICE_TEXTS: Record<PracticeStatus["state"], string> = {
  waiting: "Practice is waiting for its turn",
  running: "Practice is running",
  done: "Practice is done",
  replaced: "No practice: a later entry replaced it",
  delayed: "Practice is delayed by an error on the site, and will be tried again",
};

export function checkText({ status }: EntryStatus): string {
  return CHECK_TEXTS[status];
}

export function practiceMarkup({ practice, status }: EntryStatus): Markup | undefined {
  if (status === "checking") return html`<progress aria-label="The check"></progress>`;
  if (practice === undefined) return undefined;
  const { state, progress } = practice;
  const bar =
    progress &&
    html`: ${progress.done} of ${progress.total} runs of ${stageName(progress.stage)}<progress aria-label="Practice" value="${progress.done}" max="${progress.total}"></progress>`;
  return html`${PRACTICE_TEXTS[state]}${bar ?? "."}`;
}

/** Whether its status will not change again. */
export function isSettled({ status, practice }: EntryStatus): boolean {
  return status === "rejected" || practice?.state === "done";
}
