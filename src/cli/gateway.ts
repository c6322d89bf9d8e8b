import { once } from "node:events";
import { type Command, Option } from "commander";
import { openDestination } from "../node/destination.ts";
import { serveGateway } from "../node/gateway.ts";
import { addGatewayFlags, type GatewayFlags, loadUsers, reportGatewayTotals, upstreamOf } from "./gateways.ts";
import { paint, say, stdout } from "./terminal.ts";

const EXAMPLE = `
Example:
  tamis gateway --upstream https://api.openai.com/v1 --pseudonymize --budget 4000`;

async function run(flags: GatewayFlags & { upstream: string }): Promise<void> {
  const upstream = upstreamOf(flags.upstream, "--upstream");
  const users = await loadUsers("tamis gateway", flags);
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
  await reportGatewayTotals(users, flags, "tamis gateway");
}

export function define(command: Command): Command {
  command
    .description(
      "Stand between a program and its model's API, on this machine only: protect requests, restore replies.",
    )
    .usage("--upstream URL [options]");
  const upstream = new Option("--upstream <url>", "the provider's base URL, as its client takes it");
  return addGatewayFlags(command, upstream.makeOptionMandatory(), 0).addHelpText("after", EXAMPLE).action(run);
}
