import { createHmac } from "node:crypto";
import type { InstanceId } from "../contract/identity.ts";

/** One way from the contest's seed to the seed of one purpose, so that no stream betrays another. */
export function deriveSeed(seed: string, ...purpose: (string | number)[]): string {
  return createHmac("sha256", JSON.stringify(purpose)).update(seed).digest("hex");
}

/** The seed of one of an instance's random streams. */
export function instanceSeed(
  seed: string,
  purpose: string[],
  { problem, n, variant }: Omit<InstanceId, "stage">,
): string {
  return deriveSeed(seed, ...purpose, problem, n, variant);
}
