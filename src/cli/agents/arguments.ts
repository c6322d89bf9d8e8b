// Reads another program's arguments, without knowing all of its flags.

import { refusal } from "./agent.ts";

/** One use of a flag, which takes up the arguments from `start` to before `end`. */
export interface FlagUse {
  value: string;
  start: number;
  end: number;
}

const beforeOperands = (args: string[]): string[] => (args.includes("--") ? args.slice(0, args.indexOf("--")) : args);

/** The uses of a flag that takes a value: `--name value`, `--name=value`, `-n value`, `-n=value` or `-nvalue`. */
export function usesOf(args: string[], ...names: string[]): FlagUse[] {
  return beforeOperands(args).flatMap((arg, start, all): FlagUse[] => {
    if (names.includes(arg)) return start + 1 < all.length ? [{ value: all[start + 1], start, end: start + 2 }] : [];
    const name = names.find((name) => arg.startsWith(name.startsWith("--") ? `${name}=` : name));
    return name ? [{ value: arg.slice(name.length).replace(/^=/, ""), start, end: start + 1 }] : [];
  });
}

export const lastValueOf = (args: string[], ...names: string[]): string | undefined =>
  usesOf(args, ...names).at(-1)?.value;

export const hasFlag = (args: string[], ...names: string[]): boolean =>
  beforeOperands(args).some((arg) => names.includes(arg.split("=")[0]));

/** The words that may be the subcommand. One that follows a flag may as well be that flag's value. */
export function possibleCommands(args: string[]): string[] {
  const words: string[] = [];
  for (const [index, arg] of beforeOperands(args).entries()) {
    if (arg.startsWith("-")) continue;
    words.push(arg);
    if (!args[index - 1]?.startsWith("-")) break;
  }
  return words;
}

/** Refuses the flags and subcommands with which a conversation runs in another process, or is copied to a server. */
export function refuseRemoteModes(agent: string, args: string[], modes: string[]): void {
  const commands = possibleCommands(args);
  const mode = modes.find((word) => (word.startsWith("-") ? hasFlag(args, word) : commands.includes(word)));
  if (mode) throw refusal(agent, `With "${mode}", the conversation leaves the process that tamis starts.`);
}
