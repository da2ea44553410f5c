import { SingleBar } from "cli-progress";
import type { ContestEvent } from "../contest/options.ts";
import { runKey } from "../contract/identity.ts";
import { plainText } from "../util/text.ts";

/** Progress on stderr: a bar on a terminal, a plain line at each tenth elsewhere. */
export class Progress {
  #bar: SingleBar | undefined;
  #title: string = "";
  #done: number = 0;
  #total: number = 0;
  readonly #faulted = new Set<string>();

  start(title: string, total: number, done: number): void {
    this.stop();
    [this.#title, this.#total, this.#done] = [title, total, done];
    if (!process.stderr.isTTY) {
      this.say(`${title}: ${done}/${total} runs`);
      return;
    }
    this.#bar = new SingleBar({
      format: `${title} {bar} {value}/{total} runs, {duration_formatted}`,
      barsize: 30,
      barCompleteChar: "█",
      barIncompleteChar: "░",
      linewrap: true,
    });
    this.#bar.start(total, done);
  }

  advance(): void {
    const tenth = (done: number): number => Math.floor((10 * done) / this.#total);
    this.#done++;
    if (this.#bar) this.#bar.update(this.#done);
    else if (tenth(this.#done) > tenth(this.#done - 1))
      this.say(`${this.#title}: ${this.#done}/${this.#total} runs`);
  }

  say(text: string): void {
    console.error(`${this.#bar ? "\r\x1b[K" : ""}${plainText(text).replaceAll("\n", "\n  | ")}`);
  }

  show(event: ContestEvent): void {
    if (event.type === "stage") this.start(`Stage ${event.stage}`, event.total, event.done);
    else if (event.type === "notice") this.say(event.text);
    else if (event.type === "warning") this.say(`Warning: ${event.text}`);
    else if (event.type === "run") {
      const { fault, problem } = event.record;
      if (fault !== undefined && !this.#faulted.has(problem))
        this.say(`PROBLEM FAULT in ${runKey(event.record)}: ${fault}`);
      if (fault !== undefined) this.#faulted.add(problem);
      this.advance();
    }
  }

  stop(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}
