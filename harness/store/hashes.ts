import type { RunRecord } from "../contract/record.ts";
import { hashOf, sha256 } from "../util/hash.ts";

/** What `poisk seal` prints, and `printf %s SEED | sha256sum` too. */
export function commitmentTo(seed: string): string {
  return sha256(seed);
}

export function recordHash(record: Omit<RunRecord, "hash">): string {
  return hashOf({ ...record, hash: undefined });
}

/** Binds contest.json, as it is written, and through the records' hashes every run and stored point. */
export function resultDigest(contestJson: object, runs: Pick<RunRecord, "hash">[]): string {
  return hashOf({
    contest: { ...contestJson, resultDigest: undefined },
    runs: runs.map(({ hash }) => hash).sort(),
  });
}
