import type { Command, Option } from "commander";

/** Adds a subcommand with these options. `usage` is its name and arguments. */
export function addCommand(parent: Command, usage: string, description: string, options: Option[]): Command {
  const command = parent.command(usage).description(description);
  for (const option of options) command.addOption(option);
  return command;
}
