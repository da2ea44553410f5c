import { closeSync, readSync, writeSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { LIMITS } from "../../contract/limits.ts";
import { encodeFrame, FRAME, HEADER_BYTES } from "../../contract/protocol.ts";
import type { Program } from "../../languages/language.ts";
import { PoiskError, systemCodeOf } from "../../util/errors.ts";
import { shorten } from "../../util/text.ts";
import { IsolatedProcess } from "../isolation/isolated-process.ts";
import type { IsolationSettings } from "../isolation/settings.ts";
import type { ProblemRequest } from "./requests.ts";

const ANSWER_SECONDS = 30;
const MEMORY_MIB = 2048;
const nap = new Int32Array(new SharedArrayBuffer(4));

/** A problem's process, asked synchronously and never waited for without limit. */
export class RemoteProblem {
  readonly #id: string;
  readonly #process: IsolatedProcess;
  #isBroken: boolean = false;

  constructor(id: string, program: Program, isolationSettings: IsolationSettings) {
    this.#id = id;
    this.#process = new IsolatedProcess(program, isolationSettings, MEMORY_MIB);
    const { stdout, stderr } = this.#process.child;
    for (const prints of [stdout, stderr]) prints?.resume();
  }

  ask(request: ProblemRequest): unknown {
    if (this.#isBroken) throw this.#failure("has stopped answering");
    this.#isBroken = true;
    const deadline = performance.now() + 1000 * ANSWER_SECONDS;
    this.#transfer(writeSync, this.#process.toChild, encodeFrame(FRAME.start, serialize(request)), deadline);
    const header = this.#transfer(readSync, this.#process.fromChild, Buffer.alloc(HEADER_BYTES), deadline);
    if (header.readUInt32LE(4) > LIMITS.submissionBytes)
      throw this.#failure("gave an answer past the size limit");
    const payload = this.#transfer(
      readSync,
      this.#process.fromChild,
      Buffer.alloc(header.readUInt32LE(4)),
      deadline,
    );
    this.#isBroken = false;
    if (header.readUInt32LE(0) !== FRAME.answer)
      throw this.#failure(`failed: ${shorten(payload.toString(), 200)}`);
    try {
      return deserialize(payload);
    } catch {
      throw this.#failure("gave an answer that cannot be read");
    }
  }

  #failure(what: string): PoiskError {
    return new PoiskError("problem", `The problem ${this.#id}, run in isolation, ${what}.`);
  }

  #transfer(
    move: (fd: number, bytes: Buffer, at: number, length: number, position: null) => number,
    pipe: number,
    bytes: Buffer,
    deadline: number,
  ): Buffer {
    for (let at = 0, waits = 1; at < bytes.length; ) {
      let moved = 0;
      try {
        moved = move(pipe, bytes, at, bytes.length - at, null);
      } catch (error) {
        if (systemCodeOf(error) === "EAGAIN") {
          if (performance.now() > deadline) throw this.#failure(`gave no answer within ${ANSWER_SECONDS} s`);
          const breach = waits % 32 === 0 ? this.#process.breach() : undefined;
          if (breach) throw this.#failure(breach.message ?? breach.status);
          Atomics.wait(nap, 0, 0, Math.min(1, 0.02 * waits++));
          continue;
        }
      }
      if (moved === 0) throw this.#failure("did not load, or crashed");
      at += moved;
    }
    return bytes;
  }

  async stop(): Promise<void> {
    await this.#process.stop();
    closeSync(this.#process.toChild);
    closeSync(this.#process.fromChild);
  }
}
