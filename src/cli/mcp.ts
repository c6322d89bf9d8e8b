import type { Command } from "commander";
import type { SessionReport } from "../conversation/totals.ts";
import { relay } from "../mcp/relay.ts";
import { Session } from "../mcp/session.ts";
import { refuseOverlap } from "../node/overlap.ts";
import { checkOptions } from "../pipeline/options.ts";
import { loadWriter } from "../pipeline/write.ts";
import { checkRules } from "../rules/check.ts";
import { matchersOf } from "../rules/rule.ts";
import { loadCounter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import {
  addEditFlags,
  addWriteFlags,
  type EditFlags,
  picked,
  repeatable,
  WRITE_FLAGS,
  type WriteFlags,
  wholeNumber,
} from "./flags.ts";
import { DEFAULT_TIMEOUT_SECONDS, type RemoteFlags, remoteOf } from "./remote.ts";
import { checkWritable, saveReport } from "./report-file.ts";
import { loadSettings } from "./settings.ts";
import { table } from "./summary.ts";
import { grouped, say, warn } from "./terminal.ts";
import { tokenizerOf } from "./tokenizer.ts";

interface Flags extends WriteFlags, EditFlags, RemoteFlags {
  keepStructured?: boolean;
  editing?: boolean;
  restore: boolean;
  report?: string;
}

const EXAMPLE = `
Examples:
  tamis mcp --pseudonymize --budget 4000 -- npx -y @modelcontextprotocol/server-memory
  tamis mcp --pseudonymize --editing -- npx -y @modelcontextprotocol/server-filesystem .
  tamis mcp --mask --url https://example.com/mcp --header 'Authorization: Bearer \${API_TOKEN}'`;

function summaryOf({ results, tokens, findings }: SessionReport): string {
  const listed = (counts: Record<string, number>): string[] =>
    Object.entries(counts).flatMap(([name, count]) => (count > 0 ? `${grouped(count)} ${name}` : []));
  const { total, ...notable } = results;
  const change = Math.abs(tokens.saved);
  const hidden = listed(findings);
  return [
    "tamis mcp",
    ...table([
      ["Tool results", total, listed(notable).join(", ")],
      ["Tokens from the server", tokens.input],
      ["Tokens to the client", tokens.output],
      [
        tokens.saved < 0 ? "Tokens added" : "Tokens saved",
        change,
        tokens.input > 0 ? `${((change / tokens.input) * 100).toFixed(1)}%` : "",
      ],
    ]),
    ...(hidden.length > 0 ? [`Hidden: ${hidden.join(", ")}`] : []),
  ].join("\n");
}

/** A session is long, so what would fail at its end fails now. */
function checkReport({ report, vault, rules, keyFile }: Flags): void {
  refuseOverlap({ "--report": report, "--vault": vault }, { "--rules": rules, "--key-file": keyFile });
  if (report !== undefined && /^(?:-|\/dev\/stdout|\/(?:dev|proc\/self)\/fd\/1)$/.test(report)) {
    throw new TamisError("option", "Standard output carries the protocol. Give --report a file.");
  }
  checkWritable(report);
}

async function openSession(flags: Flags): Promise<Session> {
  const writeOptions = picked(flags, WRITE_FLAGS);
  checkOptions(writeOptions);
  await loadWriter(writeOptions.to);
  const { rules, tools, protector, vaultFile, pseudonymizes } = await loadSettings(flags, flags.restore);
  return new Session({
    rules: checkRules(rules),
    tools,
    protector,
    vaultFile,
    restores: pseudonymizes && flags.restore,
    ...writeOptions,
    keepStructured: flags.keepStructured,
    editing: flags.editing,
    count: await loadCounter(await tokenizerOf(flags.tokenizer)),
    warn: (message) => warn({ message }),
  });
}

async function run(command: string[], flags: Flags): Promise<void> {
  const remote = remoteOf(flags);
  if (!command[0] === !remote) {
    throw new TamisError("option", `Name one server: its command after "--", or its --url.\n${EXAMPLE.trim()}`);
  }
  checkReport(flags);
  const session = await openSession(flags);
  process.exitCode = remote
    ? await (await import("../mcp/http/relay.ts")).relayToUrl(remote, session, process)
    : await relay(command, session, process);
  const { totals, redactor } = session.conversation;
  for (const rule of totals.unmatchedRules()) {
    warn({ message: redactor.scrub(`The rule ${rule.op} ${matchersOf(rule).join(", ")} never matched.`) });
  }
  const report = totals.report();
  say(summaryOf(report));
  await saveReport(flags.report, report);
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
    .option("--editing", "for agents that write back what they read: change only hidden values and cut lines")
    .option("--keep-structured", "keep structuredContent, after the same rules and protection")
    .option("--no-restore", "send pseudonyms to the server as they are")
    .option("--report <file>", "write the session's totals as JSON")
    .addHelpText("after", EXAMPLE)
    .action(run);
}
