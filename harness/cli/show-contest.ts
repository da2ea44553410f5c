import type { HeldContest } from "../contest/hold.ts";
import type { RunOptions } from "../contest/options.ts";
import { contestResult } from "../contest/run.ts";
import { terminalReport, terminalSummary } from "../report/terminal.ts";
import { PAGE_FILE } from "../store/layout.ts";
import { toJson } from "../util/json.ts";
import { shownPath } from "../util/paths.ts";
import { interruptible } from "./interrupt.ts";
import { Progress } from "./progress.ts";

export interface Display {
  json?: boolean;
  /** Every table, on a terminal too. */
  tables?: boolean;
  /** The command that finishes a stopped contest, given its quoted folder. */
  resumeCommand(out: string): string;
}

function render(held: HeldContest, { json, tables }: Display): string {
  if (!json)
    return (process.stdout.isTTY && !tables ? terminalSummary : terminalReport)(held.results).trimEnd();
  const { directory, contest, ranking } = contestResult(held);
  const { commitment, resultDigest, isolation, rejected } = contest;
  return toJson({ directory, ...ranking, isolation, rejected, commitment, resultDigest }, 2);
}

/** Shows a contest's progress and then its result, or how to go on if it stops. */
export async function showContest(
  hold: (options: Pick<RunOptions, "signal" | "onEvent">) => Promise<HeldContest>,
  display: Display,
): Promise<void> {
  const progress = new Progress();
  let unfinished: string | undefined;
  try {
    const held = await interruptible((signal) =>
      hold({
        signal,
        onEvent(event) {
          if (event.type === "opened") unfinished = event.directory;
          progress.show(event);
        },
      }),
    );
    if (held === undefined) return;
    unfinished = undefined;
    progress.stop();
    console.log(render(held, display));
    progress.say(
      `The contest is in ${shownPath(held.directory)}; open ${shownPath(held.directory)}/${PAGE_FILE}`,
    );
  } finally {
    progress.stop();
    if (unfinished !== undefined) {
      const command = display.resumeCommand(`'${shownPath(unfinished).replaceAll("'", "'\\''")}'`);
      progress.say(`The contest is unfinished, and its finished runs are safe. Go on with: ${command}`);
    }
  }
}
