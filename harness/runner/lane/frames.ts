import { HEADER_BYTES } from "../../contract/protocol.ts";

/** Cuts a stream of bytes into frames. A header that `accepts` turns down stops it for good. */
export class FrameReader {
  #pending: Buffer[] = [];
  #pendingBytes: number = 0;
  #wantedBytes: number = HEADER_BYTES;
  readonly #accepts: (kind: number, length: number) => boolean;
  readonly #onFrame: (kind: number, bytes: Buffer, start: number, length: number) => void;

  constructor(
    accepts: (kind: number, length: number) => boolean,
    onFrame: (kind: number, bytes: Buffer, start: number, length: number) => void,
  ) {
    this.#accepts = accepts;
    this.#onFrame = onFrame;
  }

  push(chunk: Buffer): void {
    if (this.#wantedBytes === Infinity) return;
    let bytes = chunk;
    if (this.#pendingBytes > 0) {
      this.#pending.push(chunk);
      this.#pendingBytes += chunk.length;
      if (this.#pendingBytes < this.#wantedBytes) return;
      bytes = Buffer.concat(this.#pending);
      this.#pending = [];
      this.#pendingBytes = 0;
    }
    let at = 0;
    for (;;) {
      this.#wantedBytes = HEADER_BYTES;
      if (bytes.length - at < HEADER_BYTES) break;
      const kind = bytes.readUInt32LE(at);
      const length = bytes.readUInt32LE(at + 4);
      if (!this.#accepts(kind, length)) {
        this.#wantedBytes = Infinity;
        return;
      }
      this.#wantedBytes += length;
      if (bytes.length - at < this.#wantedBytes) break;
      this.#onFrame(kind, bytes, at + HEADER_BYTES, length);
      at += HEADER_BYTES + length;
    }
    if (at < bytes.length) {
      this.#pending.push(bytes.subarray(at));
      this.#pendingBytes = bytes.length - at;
    }
  }
}
