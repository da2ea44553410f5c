import { closeSync, openSync, readSync } from "node:fs";
import { LIMITS, MiB } from "../contract/limits.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";

export interface Line {
  bytes: Buffer;
  number: number;
  /** Its place in the file, in bytes. */
  offset: number;
  /** False for a last line with no line break, which a crash may have cut short. */
  ended: boolean;
}

/** The lines of a file of any size, in bounded memory. Blank ones are passed over. */
export function* readLines(path: string): Generator<Line> {
  const file = openSync(path, "r");
  try {
    let rest = Buffer.alloc(0);
    let number = 0;
    let offset = 0;
    for (;;) {
      const space = Buffer.allocUnsafe(2 * rest.length + MiB);
      rest.copy(space);
      const read = readSync(file, space, rest.length, space.length - rest.length, null);
      if (read === 0) break;
      rest = space.subarray(0, rest.length + read);
      for (let end = rest.indexOf(10); end >= 0; end = rest.indexOf(10)) {
        const bytes = rest.subarray(0, rest[end - 1] === 13 ? end - 1 : end);
        rest = rest.subarray(end + 1);
        number++;
        if (bytes.length > 0) yield { bytes, number, offset, ended: true };
        offset += end + 1;
      }
      if (rest.length > LIMITS.lineBytes) {
        const limit = `the limit of ${LIMITS.lineBytes / MiB} MiB`;
        throw new PoiskError("folder", `${shownPath(path)}, line ${number + 1} is longer than ${limit}.`);
      }
    }
    if (rest.length > 0) yield { bytes: rest, number: number + 1, offset, ended: false };
  } finally {
    closeSync(file);
  }
}
