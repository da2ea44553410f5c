import { pathToFileURL } from "node:url";
import type { ProblemDefinition } from "../../contract/problem.ts";
import type { ProblemSource } from "../messages.ts";
import { proxyDefinition } from "./proxy.ts";
import { RemoteProblem } from "./remote.ts";

/** Gives the definition behind a source. It keeps one confined problem running at a time. */
export class ProblemLoader {
  #confined: { id: string; remote: RemoteProblem; definition?: ProblemDefinition } | undefined;

  async load(source: ProblemSource): Promise<ProblemDefinition> {
    if (source.kind === "trusted") return (await import(pathToFileURL(source.module).href)).default;
    const { id, program, confinement } = source;
    if (this.#confined?.id !== id) {
      await this.close();
      this.#confined = { id, remote: new RemoteProblem(id, program, confinement) };
    }
    this.#confined.definition ??= proxyDefinition(id, this.#confined.remote);
    return this.#confined.definition;
  }

  async close(): Promise<void> {
    await this.#confined?.remote.stop();
    this.#confined = undefined;
  }
}
