import { Command } from "commander";
import { toJson } from "../util/json.ts";
import { shownPath } from "../util/paths.ts";
import { plainLine } from "../util/text.ts";
import { jsonOption } from "./flags.ts";

export function sealCommand(): Command {
  return new Command("seal")
    .description("write a secret seed and print the commitment to publish")
    .option("--out <file>", "the seed file", "contest.seed")
    .addOption(jsonOption())
    .action(async ({ out, json }: { out: string; json?: boolean }) => {
      const { sealSeed } = await import("../contest/seed.ts");
      const sealed = sealSeed(out);
      const file = plainLine(shownPath(sealed.file));
      console.error(`Wrote the secret seed to ${file}; keep it for \`poisk run --seed-file ${file}\`.`);
      console.error("Publish this commitment before entries close:");
      console.log(json ? toJson(sealed, 2) : sealed.commitment);
    });
}
