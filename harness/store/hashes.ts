import type { RunRecord } from "../contract/record.ts";
import { hashOf, sha256 } from "../util/hash.ts";

/** What `poisk seal` prints, and `printf %s SEED | sha256sum` too. */
export function commitmentTo(seed: string): string {
  return sha256(seed);
}

/** Of a record as it is written: reading one may leave out keys or fill in defaults. */
export function recordHash(written: object): string {
  return hashOf({ ...written, hash: undefined });
}

/** Whether a valid line of runs.jsonl matches its own hash. */
export function isIntact(line: Buffer): boolean {
  const written = JSON.parse(line.toString());
  return written.hash === recordHash(written);
}

/** Binds contest.json, as it is written, and through the records' hashes every run and stored point. */
export function resultDigest(contestJson: object, runs: Pick<RunRecord, "hash">[]): string {
  return hashOf({
    contest: { ...contestJson, resultDigest: undefined },
    runs: runs.map(({ hash }) => hash).sort(),
  });
}
