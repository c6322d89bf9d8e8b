import { once } from "node:events";
import type { Command } from "commander";
import { openDestination } from "../node/destination.ts";
import { serveGateway } from "../node/gateway.ts";
import { fetchUpstream } from "../node/gateway-upstream.ts";
import { Users } from "../providers/users.ts";
import { TamisError } from "../value/errors.ts";
import { type ConversationFlags, EDITING, loadConversationOptions, reportTotals } from "./conversation.ts";
import { addEditFlags, addWriteFlags } from "./flags.ts";
import { PORT } from "./port.ts";
import { paint, say, stdout, warn } from "./terminal.ts";

interface Flags extends ConversationFlags {
  upstream: string;
  port?: number;
}

const EXAMPLE = `
Example:
  tamis gateway --upstream https://api.openai.com/v1 --pseudonymize --budget 4000`;

/** No message repeats the URL, which may hold a key. */
function upstreamOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new TamisError("option", "--upstream must be the provider's base URL, such as https://api.openai.com/v1.");
  }
  if (url.username !== "" || url.password !== "") {
    throw new TamisError("option", "--upstream can't hold credentials. The client's own are passed on.");
  }
  return url;
}

async function run(flags: Flags): Promise<void> {
  const upstream = upstreamOf(flags.upstream);
  // The header may name other users, so the protector is that of all.
  const { count, ...options } = await loadConversationOptions({ ...flags, user: undefined });
  if (flags.user !== undefined && !options.protector && options.budget === undefined) {
    warn({ message: "--user has no effect, since nothing is hidden and there is no --budget." });
  }
  const users = new Users({ ...options, user: flags.user, load: async () => count, fetch: fetchUpstream });
  const gateway = await serveGateway(users, upstream, flags.port ?? 0);
  const stopped = Promise.race(["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => once(process, signal)));
  try {
    await openDestination(stdout()).write(`${gateway.baseUrl}\n`);
    say(paint("dim", "Give this base URL to your model's client. Ctrl-C stops the gateway and prints its totals."));
    if (!users.conversation.redactor.isActive) say("Nothing is hidden. For that, add --pseudonymize or --mask.");
    await stopped;
  } finally {
    gateway.close();
  }
  const wording = { title: "tamis gateway", input: "Tokens from the tools", output: "Tokens to the model" };
  await reportTotals(users.report(), users.conversation, flags, wording);
}

export function define(command: Command): Command {
  command
    .description(
      "Stand between a program and its model's API, on this machine only: protect requests, restore replies.",
    )
    .usage("--upstream URL [options]");
  return addEditFlags(addWriteFlags(command, "auto"), "the user of requests without the header tamis-user")
    .optionsGroup("Gateway:")
    .requiredOption("--upstream <url>", "the provider's base URL, as its client takes it")
    .option(...PORT)
    .option(...EDITING)
    .option("--no-restore", "leave pseudonyms in replies as they are")
    .option("--report <file>", "write the session's totals as JSON")
    .addHelpText("after", EXAMPLE)
    .action(run);
}
