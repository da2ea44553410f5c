import { Command, Option } from "commander";
import { LANGUAGE_NAMES, type LanguageName } from "../languages/names.ts";
import { shownPath } from "../util/paths.ts";

export function newCommand(): Command {
  return new Command("new")
    .description("write a working solver to plugins/NAME")
    .argument("<name>", "the solver's name")
    .addOption(new Option("--lang <language>", "its language").choices(LANGUAGE_NAMES).default("ts"))
    .action(async (name: string, { lang }: { lang: LanguageName }) => {
      const { createPlugin } = await import("../scaffold/plugin.ts");
      const { folder, isBuilt } = await createPlugin(name, lang);
      const path = shownPath(folder);
      const first = isBuilt ? "Try it" : "Install make and the compilers that its Makefile uses. Then try it";
      console.log(`Wrote ${path}. ${first}:`);
      console.log(`  poisk check ${path}\n  poisk run --solvers ${path},r-algorithm --dimensions 5`);
    });
}
