import { MiB } from "../../contract/limits.ts";
import { encodeHello, encodeStart, type HelloMessage, type StartMessage } from "../../contract/messages.ts";
import {
  answerLength,
  CALL,
  type CallKind,
  encodeFrame,
  FRAME,
  HEADER_BYTES,
  isCall,
  MAX_PAYLOAD_BYTES,
} from "../../contract/protocol.ts";
import { answer } from "../../referee/answer.ts";
import { crashed, outOfMemory, RunOver } from "../../referee/ending.ts";
import type { Referee } from "../../referee/referee.ts";
import { FrameReader } from "./frames.ts";
import type { PipeLink } from "./pipe-link.ts";

const MOST_UNREAD_BYTES = 16 * MiB;

/** Holds the referee's side of the protocol with a solver's process, trusting none of its bytes. */
export function serveCalls(
  referee: Referee,
  hello: HelloMessage,
  startMessage: StartMessage,
  link: PipeLink,
): void {
  const { n, m } = startMessage.data;
  const x = new Float64Array(n);
  const xBytes = new Uint8Array(x.buffer);
  const replies: { frame: Buffer; doubles: Float64Array }[] = [];
  for (const kind of Object.values(CALL)) {
    const frame = Buffer.allocUnsafeSlow(HEADER_BYTES + 8 * answerLength(kind, n, m));
    frame.writeUInt32LE(FRAME.answer, 0);
    frame.writeUInt32LE(frame.length - HEADER_BYTES, 4);
    replies[kind] = { frame, doubles: new Float64Array(frame.buffer, HEADER_BYTES) };
  }

  const breakOff = (what: string): false => {
    referee.end({ status: "invalid-call", message: `broke the protocol: ${what}` });
    return false;
  };

  const accepts = (kind: number, length: number): boolean => {
    if (referee.isOver) return false;
    const carriesPoint = isCall(kind) || kind === FRAME.done;
    const isKnown =
      carriesPoint || kind === FRAME.ready || kind === FRAME.failed || kind === FRAME.outOfMemory;
    if (!isKnown) return breakOff(`a frame of the unknown kind ${kind}`);
    if (length > MAX_PAYLOAD_BYTES)
      return breakOff(`a frame of ${length} bytes, over the limit of ${MAX_PAYLOAD_BYTES}`);
    if (carriesPoint && length % 8 !== 0)
      return breakOff(`a point of ${length} bytes, which are no whole doubles`);
    if (carriesPoint && !referee.hasBegun) return breakOff("a call before its ready frame");
    if (kind === FRAME.ready && referee.hasBegun) return breakOff("a second ready frame");
    return true;
  };

  const pointIn = (bytes: Buffer, start: number, length: number): Float64Array => {
    if (length !== xBytes.length)
      return new Float64Array(Uint8Array.from(bytes.subarray(start, start + length)).buffer);
    bytes.copy(xBytes, 0, start, start + length);
    return x;
  };

  const reply = (kind: CallKind, point: Float64Array): void => {
    const { frame, doubles } = replies[kind];
    try {
      answer(referee, kind, point, doubles);
    } catch (error) {
      if (error instanceof RunOver) return;
      throw error;
    }
    if (link.unsentBytes > MOST_UNREAD_BYTES) breakOff("it does not read its answers");
    else link.send(frame);
  };

  const reader = new FrameReader(accepts, (kind, bytes, start, length) => {
    if (isCall(kind)) reply(kind, pointIn(bytes, start, length));
    else if (kind === FRAME.done) referee.finish(length === 0 ? undefined : pointIn(bytes, start, length));
    else if (kind === FRAME.failed) referee.end(crashed(bytes.toString("utf8", start, start + length)));
    else if (kind === FRAME.outOfMemory) referee.end(outOfMemory(startMessage.budget.memoryMiB));
    else {
      const frame = encodeFrame(FRAME.start, encodeStart(startMessage));
      referee.begin();
      link.send(frame);
    }
  });
  link.onData = (bytes, length) => reader.push(bytes, length);
  link.send(encodeFrame(FRAME.hello, encodeHello(hello)));
}
