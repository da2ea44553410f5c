import type { Competition } from "../../competition/state.ts";
import type { LanguageName } from "../../languages/names.ts";
import { JobProcess } from "./job-process.ts";

/** The starter plugins as zips. Each is made when it is first asked for. */
export class Starters {
  readonly #process: JobProcess;
  readonly #zips = new Map<LanguageName, Promise<Buffer>>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(competition: Competition, notify: (text: string) => void) {
    this.#process = new JobProcess(competition, notify);
  }

  zipOf(language: LanguageName): Promise<Buffer> {
    const zip = this.#zips.get(language) ?? this.#last.then(() => this.#make(language));
    if (!this.#zips.has(language)) this.#last = zip.catch(() => this.#zips.delete(language));
    this.#zips.set(language, zip);
    return zip;
  }

  async #make(language: LanguageName): Promise<Buffer> {
    const outcome = await this.#process.run("starter", language);
    if (outcome.type === "done") return Buffer.from(outcome.output, "base64");
    throw new Error(
      `The starter plugin for ${language} cannot be made: ${"reason" in outcome ? outcome.reason : "the site is stopping"}`,
    );
  }

  close(): Promise<void> {
    return this.#process.close();
  }
}
