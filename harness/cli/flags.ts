import { InvalidArgumentError, Option } from "commander";

export function list(text: string, earlier: string[] = []): string[] {
  const items = text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError("Give at least one, with commas between.");
  return [...earlier, ...items];
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text.trim())) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

export const configOption = (): Option =>
  new Option("--config <file>", "the contest's config (default: ./contest.config.ts, if there is one)");
export const jobsOption = (): Option =>
  new Option("--jobs <n>", "runs at a time (default: one a core)").argParser(wholeNumber);
export const jsonOption = (): Option => new Option("--json", "print JSON instead of text");
export const pythonOption = (): Option =>
  new Option("--python <command>", "the interpreter for Python code (default: the config's, or python3)");
export const isolationOption = (
  description: string,
  choices: string[] = ["auto", "none", "process", "sandbox"],
): Option => new Option("--isolation <kind>", description).choices(choices);
