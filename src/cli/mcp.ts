import type { Command } from "commander";
import { relay } from "../mcp/relay.ts";
import { Session } from "../mcp/session.ts";
import { StopSignal } from "../mcp/stop-signal.ts";
import { TamisError } from "../value/errors.ts";
import { type ConversationFlags, EDITING, loadConversationOptions, reportTotals } from "./conversation.ts";
import { AUDIT, addEditFlags, addWriteFlags, repeatable, wholeNumber } from "./flags.ts";
import { DEFAULT_TIMEOUT_SECONDS, type RemoteFlags, remoteOf } from "./remote.ts";

interface Flags extends ConversationFlags, RemoteFlags {
  keepStructured?: boolean;
}

const EXAMPLE = `
Examples:
  tamis mcp --pseudonymize --budget 4000 -- npx -y @modelcontextprotocol/server-memory
  tamis mcp --pseudonymize --editing -- npx -y @modelcontextprotocol/server-filesystem .
  tamis mcp --mask --url https://example.com/mcp --header 'Authorization: Bearer \${API_TOKEN}'`;

async function run(command: string[], flags: Flags): Promise<void> {
  const remote = remoteOf(flags);
  if (!command[0] === !remote) {
    throw new TamisError("option", `Name one server: its command after "--", or its --url.\n${EXAMPLE.trim()}`);
  }
  for (const name of ["report", "audit"] as const) {
    if (!/^(?:-|\/dev\/stdout|\/(?:dev|proc\/self)\/fd\/1)$/.test(flags[name] ?? "")) continue;
    throw new TamisError("option", `Standard output carries the protocol. Give --${name} a file.`);
  }
  const session = new Session({
    ...(await loadConversationOptions("tamis mcp", "mcp", flags)),
    keepStructured: flags.keepStructured,
  });
  using stop = new StopSignal();
  process.exitCode = remote
    ? await (await import("../mcp/http/relay.ts")).relayToUrl(remote, session, process, stop)
    : await relay(command, session, process, stop);
  const wording = { title: "tamis mcp", input: "Tokens from the server", output: "Tokens to the client" };
  await reportTotals(session.conversation.totals.report(), session.conversation, flags, wording);
  // Output that the client has not read would keep the process alive.
  if (stop.wasReceived) process.exit();
}

export function define(command: Command): Command {
  command
    .description("Stand between an MCP client and a server, and run the pipeline on what the server returns.")
    .usage("[options] (-- COMMAND... | --url URL)")
    .argument("[command...]", "the server's command and its arguments");
  return addEditFlags(addWriteFlags(command, "auto"))
    .optionsGroup("MCP:")
    .option("--url <url>", "a Streamable HTTP server, in place of a command")
    .option(
      "--header <header>",
      `"Name: value" for --url, where \${NAME} is read from the environment; repeatable`,
      repeatable,
    )
    .option(
      "--timeout <seconds>",
      `how long that server may be silent (default: ${DEFAULT_TIMEOUT_SECONDS})`,
      wholeNumber,
    )
    .option(...EDITING)
    .option("--keep-structured", "keep structuredContent, after the same rules and protection")
    .option("--no-restore", "send pseudonyms to the server as they are")
    .option("--report <file>", "write the session's totals as JSON")
    .option(...AUDIT)
    .addHelpText("after", EXAMPLE)
    .action(run);
}
