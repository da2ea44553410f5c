import { readSync, writeSync } from "node:fs";
import { HEADER_BYTES, INPUT_FD, OUTPUT_FD } from "../../contract/protocol.ts";

// Bound before a solver can replace it.
const exit = process.exit.bind(process);

/** The blocking end of the pipes, in a process that the harness started. */
export class Channel {
  #input: Buffer = Buffer.allocUnsafeSlow(1 << 16);
  /** The last frame's payload as doubles; longer than the payload, and overwritten by the next frame. */
  doubles: Float64Array = this.#view();

  #view(): Float64Array {
    return new Float64Array(this.#input.buffer, HEADER_BYTES, (this.#input.length - HEADER_BYTES) >> 3);
  }

  send(frame: Uint8Array): void {
    for (let sent = 0; sent < frame.length; ) sent += writeSync(OUTPUT_FD, frame, sent, frame.length - sent);
  }

  /** Waits for a frame and gives the length of its payload. Exits when the harness hangs up. */
  receive(): number {
    let filled = 0;
    let size = HEADER_BYTES;
    while (filled < size) {
      const read = readSync(INPUT_FD, this.#input, filled, this.#input.length - filled, null);
      if (read === 0) exit(0);
      filled += read;
      if (filled >= HEADER_BYTES) size = HEADER_BYTES + this.#input.readUInt32LE(4);
      if (size > this.#input.length) {
        const larger = Buffer.allocUnsafeSlow(size);
        this.#input.copy(larger);
        this.#input = larger;
        this.doubles = this.#view();
      }
    }
    return size - HEADER_BYTES;
  }

  receiveBytes(): Buffer {
    const length = this.receive();
    return this.#input.subarray(HEADER_BYTES, HEADER_BYTES + length);
  }
}
