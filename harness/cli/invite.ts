import { Command } from "commander";
import { toJson } from "../util/json.ts";
import { configOption, jsonOption } from "./flags.ts";

export function inviteCommand(): Command {
  return new Command("invite")
    .description("make a team and print its token, or replace a team's token")
    .argument("<team>", "the team's name in every table")
    .addOption(configOption())
    .addOption(jsonOption())
    .action(async (team: string, { config, json }: { config?: string; json?: boolean }) => {
      const { inviteTeam } = await import("../competition/teams.ts");
      const invitation = await inviteTeam(team, { config });
      if (invitation.replaced) console.error(`The old token of ${team} no longer works.`);
      console.error(`Send this token to ${team} alone. It is shown only once:`);
      console.log(json ? toJson(invitation, 2) : invitation.token);
    });
}
