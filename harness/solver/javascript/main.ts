// The main script of a JavaScript solver's own process: it turns oracle calls into frames.
import { writeSync } from "node:fs";
import { LIMITS } from "../../contract/limits.ts";
import { decodeHello, decodeStart, type OracleData } from "../../contract/messages.ts";
import { CALL, encodeFrame, FRAME, HEADER_BYTES, MAX_PAYLOAD_BYTES } from "../../contract/protocol.ts";
import type { Evaluation, Oracle } from "../../contract/solver.ts";
import { Channel } from "./channel.ts";
import { capturePrints, failureReport, isOutOfMemory, loadSolver } from "./load.ts";

const channel = new Channel();

function fill(doubles: Float64Array, x: ArrayLike<unknown>): void {
  for (let i = 0; i < doubles.length; i++) {
    const coordinate = x[i];
    doubles[i] = typeof coordinate === "number" ? coordinate : Number.NaN;
  }
}

/** Anything at all as a point, so that the referee alone judges it. */
function asDoubles(x: ArrayLike<unknown>): Float64Array {
  try {
    if (typeof x !== "object" || !(x.length > 0)) return Float64Array.of(Number.NaN);
    const doubles = new Float64Array(Math.min(x.length, MAX_PAYLOAD_BYTES / 8));
    fill(doubles, x);
    return doubles;
  } catch {
    return Float64Array.of(Number.NaN);
  }
}

function pipedOracle(data: OracleData): Oracle {
  const { n, m } = data;
  const frame = new Uint8Array(HEADER_BYTES + 8 * n);
  const header = new Uint32Array(frame.buffer, 0, 2);
  const point = new Float64Array(frame.buffer, HEADER_BYTES);
  header[1] = 8 * n;

  const call = (kind: number, x: ArrayLike<number>): Float64Array => {
    if ((x instanceof Float64Array || Array.isArray(x)) && x.length === n) {
      fill(point, x);
      header[0] = kind;
      channel.send(frame);
    } else {
      channel.send(encodeFrame(kind, asDoubles(x)));
    }
    channel.receive();
    return channel.doubles;
  };
  const pair = (answer: Float64Array, at: number): Evaluation => ({
    f: answer[at],
    g: answer.slice(at + 1, at + 1 + n),
  });
  return {
    ...data,
    value: (x) => call(CALL.value, x)[0],
    subgradient: (x) => call(CALL.subgradient, x).slice(0, n),
    evaluate: (x) => pair(call(CALL.evaluate, x), 0),
    smoothed(x, mu) {
      const request = Float64Array.from([...asDoubles(x), typeof mu === "number" ? mu : Number.NaN]);
      channel.send(encodeFrame(CALL.smoothed, request));
      channel.receive();
      return pair(channel.doubles, 0);
    },
    constraintValues: (x) => call(CALL.constraintValues, x).slice(0, m),
    constraints(x) {
      const answer = call(CALL.constraints, x);
      return Array.from({ length: m }, (_, i) => pair(answer, i * (n + 1)));
    },
  };
}

/** Says the last word, then stays for the harness to read this process's peak memory and end it. */
function conclude(kind: number, payload?: Uint8Array | Float64Array): void {
  channel.send(encodeFrame(kind, payload));
  channel.receive();
}

function fail(error: unknown): void {
  if (isOutOfMemory(error)) conclude(FRAME.outOfMemory);
  else conclude(FRAME.failed, Buffer.from(failureReport(error).slice(0, LIMITS.logBytes)));
}

async function main(module: string): Promise<void> {
  let printed = 0;
  capturePrints((bytes) => {
    if (printed < LIMITS.logBytes) printed += writeSync(1, bytes.subarray(0, LIMITS.logBytes));
  });
  process.on("uncaughtException", fail);
  // A promise that never settles ends by the time limit, as it does in a thread.
  process.on("beforeExit", () => channel.receive());
  const { solve, context } = await loadSolver(module, decodeHello(channel.receiveBytes()));
  channel.send(encodeFrame(FRAME.ready));
  channel.receive();
  const { data, x0, budget } = decodeStart(channel.doubles);
  const final = await solve(pipedOracle(data), x0, budget, context);
  conclude(FRAME.done, final === undefined || final === null ? undefined : asDoubles(final));
}

main(process.argv[2]).catch(fail);
