import { pathToFileURL } from "node:url";
import type { ProblemDefinition } from "../../contract/problem.ts";
import { proxyDefinition } from "./proxy.ts";
import { RemoteProblem } from "./remote.ts";
import type { ProblemSource } from "./sources.ts";

/** Gives the definition behind a source. It keeps one isolated problem running at a time. */
export class ProblemLoader {
  #isolated: { id: string; remote: RemoteProblem; definition?: ProblemDefinition } | undefined;

  async load(source: ProblemSource): Promise<ProblemDefinition> {
    if (source.kind === "trusted") return (await import(pathToFileURL(source.module).href)).default;
    const { id, program, isolationSettings } = source;
    if (this.#isolated?.id !== id) {
      await this.close();
      this.#isolated = { id, remote: new RemoteProblem(id, program, isolationSettings) };
    }
    this.#isolated.definition ??= proxyDefinition(id, this.#isolated.remote);
    return this.#isolated.definition;
  }

  async close(): Promise<void> {
    await this.#isolated?.remote.stop();
    this.#isolated = undefined;
  }
}
