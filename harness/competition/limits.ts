import { MiB } from "../contract/limits.ts";

/** The limits of a competition, with or without the site. docs/competition.md lists them. */
export const COMPETITION_LIMITS = {
  teams: 1000,
  /** One team's uploads that wait for their check. */
  waitingUploads: 10,
  /** One team's uploads in any 24 hours, accepted or not. */
  uploadsPerDay: 200,
  /** An entry's manifest and list of files, as the final's contest.json holds them. */
  descriptionBytes: MiB,
  logBytes: 64 * MiB,
} as const;
