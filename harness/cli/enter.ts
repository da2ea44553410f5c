import { Command } from "commander";
import type { EnterOptions } from "../competition/enter.ts";
import { configOption, jsonOption } from "./flags.ts";
import { receiptOption, showEntry } from "./show-entry.ts";

export function enterCommand(): Command {
  return new Command("enter")
    .description("check an entry that came by mail, log it, and write its receipt")
    .argument("<plugin>", "the plugin's folder or zip")
    .requiredOption("--team <name>", "the invited team that sent it")
    .addOption(receiptOption())
    .option("--received-at <time>", "when it reached you, in ISO 8601 with its zone (default: now)")
    .addOption(configOption())
    .addOption(jsonOption())
    .action(async (plugin: string, { json, ...options }: EnterOptions & { json?: boolean }) => {
      const { enterPlugin } = await import("../competition/enter.ts");
      showEntry(await enterPlugin(plugin, options), json);
    });
}
