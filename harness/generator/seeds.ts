import { createHmac } from "node:crypto";

/** One way from the contest's seed to the seed of one purpose, so that no stream betrays another. */
export function deriveSeed(seed: string, ...purpose: (string | number)[]): string {
  return createHmac("sha256", JSON.stringify(purpose)).update(seed).digest("hex");
}
