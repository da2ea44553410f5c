import type { RunPoints, RunRecord } from "../contract/record.ts";

type Run = {
  record: Pick<RunRecord, "status" | "digest" | "stop" | "target">;
  points: Omit<RunPoints, "run">;
};

/** A run without its clocks and its wording: what must come out the same every time. */
export function reproducibleFields({ record, points }: Run): object {
  const { status, digest, stop, target } = record;
  const counts = ({ nf, ng, nc }: Pick<RunRecord["stop"], "nf" | "ng" | "nc">): object => ({ nf, ng, nc });
  return {
    status,
    stop: counts(stop),
    target: target && counts(target),
    digest,
    checkpoints: points.checkpoints.map((checkpoint) => ({ ...counts(checkpoint), x: checkpoint.x })),
    final: points.final,
    best: points.best,
  };
}
