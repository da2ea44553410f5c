import { closeSync } from "node:fs";
import { PAGE, pageViews } from "../../contract/protocol.ts";
import { now } from "../../referee/clock.ts";
import { type Libc, loadLibc } from "./libc.ts";

/** How long to watch the page for the next call. It covers the time that a sleeping solver needs to wake. */
const SPIN_MS = 0.1;
/** Looks at the page before each offer of the processor. */
const LOOKS = 30;
/** The event loop gets a turn this often: for prints, frames and the watch on limits. */
const TURN_MS = 5;
/** About what a call through the page saves, against the pipe. */
const SAVED_MS = 0.02;
/** While spinning has lost time, each call through the pipe pays back this much. Then it is tried again. */
const PAID_BACK_MS = 0.002;
const FIRST_CREDIT_MS = 5;
const MOST_CREDIT_MS = 20;

/** Answers one call. Gives false once the run is over. */
export type PageCall = (kind: number, request: Float64Array, answer: Float64Array) => boolean;

/**
 * The referee's side of the memory that it shares with one solver's process. The solver can change any of it
 * at any moment, so each word is read once, and nothing that the referee wrote there is read back.
 */
export class Page {
  readonly descriptor: number;
  readonly #libc: Libc;
  #mapped: (ReturnType<typeof pageViews> & { address: bigint }) | undefined;
  #serve: PageCall = () => false;
  #n: number = 0;
  #answered: number = 0;
  /** The last call whose wait frame was answered. */
  #woken: number = 0;
  /** The time that spinning has saved. On a crowded machine, or with slow calls, it loses time instead. */
  #creditMs: number = FIRST_CREDIT_MS;
  /** When the last call was answered, if the referee listened after it. */
  #listenedAt: number | undefined;
  #turn: NodeJS.Immediate | undefined;
  #isClosed: boolean = false;

  /** Undefined where memory cannot be shared. */
  static create(): Page | undefined {
    const libc = loadLibc();
    const descriptor = libc?.createMemoryFile(PAGE.bytes);
    return libc && descriptor !== undefined ? new Page(libc, descriptor) : undefined;
  }

  private constructor(libc: Libc, descriptor: number) {
    this.#libc = libc;
    this.descriptor = descriptor;
  }

  open(n: number, serve: PageCall): void {
    this.#n = n;
    this.#serve = serve;
  }

  /** The solver waits on the pipe for the answer to its call in the page. `wake` tells it that it is there. */
  onWait(wake: () => void): void {
    if (this.#isClosed) return;
    if (this.#mapped === undefined) {
      const { memory, address } = this.#libc.map(this.descriptor, PAGE.bytes);
      this.#mapped = { ...pageViews(memory, this.#n), address };
    }
    const { words } = this.#mapped;
    const number = Atomics.load(words, PAGE.call);
    if (number !== this.#answered && !this.#answer(number)) return;
    this.#woken = number;
    // The whole delay counts: a solver that offered its processor to others may have waited long to get it back.
    if (this.#listenedAt !== undefined) this.#gain(this.#listenedAt - now());
    else this.#gain(PAID_BACK_MS);
    const listens = this.#creditMs >= 0;
    this.#listenedAt = listens ? now() : undefined;
    Atomics.store(words, PAGE.listening, listens ? 1 : 0);
    wake();
    // Not at once: a solver that sends wait frames without end must not keep the event loop from turning.
    if (listens) this.#turn ??= setImmediate(() => this.#listen());
  }

  close(): void {
    this.#isClosed = true;
    clearImmediate(this.#turn);
    if (this.#mapped) this.#libc.unmap(this.#mapped.address, PAGE.bytes);
    this.#mapped = undefined;
    closeSync(this.descriptor);
  }

  #gain(ms: number): void {
    this.#creditMs = Math.max(-MOST_CREDIT_MS, Math.min(MOST_CREDIT_MS, this.#creditMs + ms));
  }

  #answer(number: number): boolean {
    if (this.#mapped === undefined) return false;
    const { words, request, answer } = this.#mapped;
    if (!this.#serve(Atomics.load(words, PAGE.kind), request, answer)) return false;
    this.#answered = number;
    Atomics.store(words, PAGE.answered, number);
    return true;
  }

  /** Answers calls for as long as they come quickly, but for one turn at most. */
  #listen(): void {
    this.#turn = undefined;
    if (this.#mapped === undefined) return;
    const { words } = this.#mapped;
    const start = now();
    for (let last = start; this.#creditMs >= 0; ) {
      const number = this.#nextCall(words, last + SPIN_MS);
      if (number === this.#answered || !this.#answer(number)) break;
      const at = now();
      this.#gain(at - last < SPIN_MS ? SAVED_MS : last - at);
      last = this.#listenedAt = at;
      if (at - start > TURN_MS) {
        this.#turn = setImmediate(() => this.#listen());
        return;
      }
    }
    Atomics.store(words, PAGE.listening, 0);
  }

  /** The number of the next call, or of the last one if none comes in time. */
  #nextCall(words: Int32Array, deadline: number): number {
    const answered = this.#answered;
    for (;;) {
      for (let look = 0; look < LOOKS; look++) {
        const number = Atomics.load(words, PAGE.call);
        if (number !== answered) return number;
      }
      const isAsleep = answered !== this.#woken && Atomics.load(words, PAGE.waiting) === answered;
      if (isAsleep || now() > deadline) return answered;
      this.#libc.yieldProcessor();
    }
  }
}
