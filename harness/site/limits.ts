import { MiB } from "../contract/limits.ts";

/** The limits of the site. docs/competition.md lists them. */
export const SITE_LIMITS = {
  uploadBytes: 32 * MiB,
  /** The time in which a whole request must arrive. */
  requestSeconds: 300,
  /** One team's uploads that are still arriving. */
  uploadsAtOnce: 4,
  // A minute's requests are counted by team, or by address for a visitor who is not signed in.
  requestsPerMinute: 1200,
  uploadsPerMinute: 30,
  signInsPerMinute: 20,
  /** Of the final's zip, and of its report. */
  downloadsPerMinute: 20,
  sessionDays: 30,
  /** After this, a practice run gives way to a waiting team when its next run ends. */
  turnSeconds: 30,
};
export type SiteLimits = typeof SITE_LIMITS;

export function tooLargeText(uploadBytes: number): string {
  return `The upload is over the size limit of ${uploadBytes / MiB} MiB.`;
}
