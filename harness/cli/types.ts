import { Command } from "commander";
import { shownPath } from "../util/paths.ts";
import { plainLine } from "../util/text.ts";

export function typesCommand(): Command {
  return new Command("types")
    .description("write a plugin's options.d.ts from its manifest")
    .argument("<plugin>", "the plugin's folder")
    .action(async (folder: string) => {
      const { writeOptionTypes } = await import("../scaffold/option-types.ts");
      console.log(`Wrote ${plainLine(shownPath(await writeOptionTypes(folder)))}`);
    });
}
