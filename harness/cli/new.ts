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
      console.log(`Wrote ${path}. Try it:`);
      if (lang === "c")
        console.log(
          `  make -C ${path}    # ${isBuilt ? "after each change" : "not built yet: needs make and a C compiler"}`,
        );
      console.log(`  poisk check ${path}\n  poisk run --solvers ${path},r-algorithm --dimensions 5`);
    });
}
