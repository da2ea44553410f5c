import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { DEFAULT_SEED } from "../contract/config.ts";
import type { ContestFile } from "../contract/contest.ts";
import { readSettingsFile } from "../discovery/settings-file.ts";
import { ignoreInGit } from "../store/gitignore.ts";
import { commitmentTo } from "../store/hashes.ts";
import { describeSystemError, PoiskError, systemCodeOf } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import type { Overrides } from "./options.ts";

export interface Seed {
  seed: string;
  source: ContestFile["seedSource"];
}

export function chooseSeed({ seed, seedFile }: Overrides, fromConfig: string | undefined): Seed {
  if (seedFile === undefined) {
    const chosen = seed ?? fromConfig ?? DEFAULT_SEED;
    return { seed: chosen, source: chosen === DEFAULT_SEED ? "default" : "given" };
  }
  const source = `the seed file ${shownPath(resolve(seedFile))}`;
  const text = readSettingsFile(seedFile, source, "usage").trim();
  if (/^[0-9a-f]{64}$/i.test(text)) return { seed: text.toLowerCase(), source: "sealed" };
  throw new PoiskError(
    "usage",
    `Expected 64 hexadecimal digits in ${source}. Write one with \`poisk seal\`.`,
  );
}

/** Writes a new secret seed, for its owner's eyes only, and gives the commitment to publish. */
export function sealSeed(path: string = "contest.seed"): { file: string; commitment: string } {
  const file = resolve(path);
  const seed = randomBytes(32).toString("hex");
  try {
    writeFileSync(file, `${seed}\n`, { flag: "wx", mode: 0o600, flush: true });
  } catch (cause) {
    const reason =
      systemCodeOf(cause) === "EEXIST"
        ? "it exists, and a seed is never overwritten"
        : describeSystemError(cause);
    throw new PoiskError(
      "usage",
      `Cannot write ${shownPath(file)}: ${reason}. Choose another file with --out.`,
      { cause },
    );
  }
  const rule = file.endsWith(".seed") ? "*.seed" : `/${basename(file).replace(/[\\*?[\] ]/g, "\\$&")}`;
  ignoreInGit(dirname(file), [rule]);
  return { file, commitment: commitmentTo(seed) };
}
