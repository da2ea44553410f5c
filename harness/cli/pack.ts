import { Command } from "commander";
import { toJson } from "../util/json.ts";
import { shownPath } from "../util/paths.ts";
import { plainLine } from "../util/text.ts";
import { jsonOption } from "./flags.ts";

export function packCommand(): Command {
  return new Command("pack")
    .description("write a plugin as a zip: the same bytes for the same files")
    .argument("<plugin>", "the plugin's folder")
    .option("--out <file>", "the zip (default: NAME.zip)")
    .addOption(jsonOption())
    .action(async (plugin: string, { out, json }: { out?: string; json?: boolean }) => {
      const { packPlugin } = await import("../scaffold/pack.ts");
      const { file, hash, warning } = await packPlugin(plugin, out);
      if (warning) console.error(plainLine(`Warning: ${warning}`));
      console.log(
        json ? toJson({ file, hash }, 2) : `Wrote ${plainLine(shownPath(file))}. The entry's hash is ${hash}`,
      );
    });
}
