#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { systemCode } from "../node/file-error.ts";
import { withoutPasswordsOf } from "../node/postgres/url.ts";
import { TamisError } from "../value/errors.ts";
import { define as defineConvert } from "./convert.ts";
import { describe, isTerminal, print, say } from "./terminal.ts";

/** Each is loaded only when it is used. */
const COMMANDS = new Map<string, () => Promise<{ define(command: Command): Command }>>([
  ["inspect", () => import("./inspect.ts")],
  ["check", () => import("./check.ts")],
  ["restore", () => import("./restore.ts")],
  ["vault", () => import("./vault-command.ts")],
  ["keygen", () => import("./keygen.ts")],
  ["ui", () => import("./ui.ts")],
  ["mcp", () => import("./mcp.ts")],
  ["run", () => import("./run.ts")],
  ["gateway", () => import("./gateway.ts")],
]);

/** The TOON command took these spellings too. */
const respelt = (arg: string): string =>
  arg.replace(/^--(?:key-folding|flatten-depth|expand-paths)(?==|$)/, (flag) =>
    flag.replace(/\b-(\w)/, (_, letter) => letter.toUpperCase()),
  );

function stackOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined ? `${error.stack}` : `${error.stack}\nCaused by: ${stackOf(error.cause)}`;
}

/** Everyone on a machine can see a process's arguments. */
function hidePasswordsInTitle(args: string[]): void {
  const line = ["tamis", ...args].join(" ");
  const shown = withoutPasswordsOf(args, line);
  if (shown !== line) process.title = shown;
}

async function main(args: string[]): Promise<void> {
  hidePasswordsInTitle(args);
  const load = COMMANDS.get(args[0]);
  const command = new Command(load ? `tamis ${args[0]}` : "tamis").exitOverride();
  command.configureOutput({ writeOut: print, outputError: (text, write) => write(withoutPasswordsOf(args, text)) });
  (load ? (await load()).define : defineConvert)(command)
    .optionsGroup("Options:")
    .option("--verbose", "show an error's stack and causes")
    .version(version, "-v, --version", "print the version");
  if (args.length === 0 && isTerminal(0)) command.help();
  try {
    await command.parseAsync(load ? args.slice(1) : args.map(respelt), { from: "user" });
  } catch (error) {
    if (!(error instanceof TamisError)) throw error;
    // The reader of the output has what it wanted, as under `| head`.
    if (systemCode(error.cause) === "EPIPE") return;
    say(describe(error) + (command.opts().verbose ? `\n\n${stackOf(error)}` : ""));
    process.exitCode = 1;
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof CommanderError))
    say(`tamis has a defect, and has stopped. Please report this:\n${stackOf(error)}`);
  // Printing the help may have failed already.
  process.exitCode ||= error instanceof CommanderError ? error.exitCode : 1;
});
