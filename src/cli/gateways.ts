// What `tamis gateway` and `tamis run` share.

import type { Command, Option } from "commander";
import { fetchUpstream } from "../node/gateway-upstream.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import { Users } from "../providers/users.ts";
import { TamisError } from "../value/errors.ts";
import { type ConversationFlags, EDITING, loadConversationOptions, reportTotals } from "./conversation.ts";
import { AUDIT, addEditFlags, addWriteFlags, wholeNumber } from "./flags.ts";
import { PORT } from "./port.ts";
import { warn } from "./terminal.ts";

export interface GatewayFlags extends ConversationFlags {
  upstream?: string;
  port?: number;
  retries: number;
}

export function addGatewayFlags(command: Command, upstream: Option, retries: number): Command {
  return addEditFlags(addWriteFlags(command, "auto"), "the user of requests without the header tamis-user")
    .optionsGroup("Gateway:")
    .addOption(upstream)
    .option(...PORT)
    .option(...EDITING)
    .option("--retries <number>", "how often the model may try again after a call is stopped", wholeNumber, retries)
    .option("--no-restore", "leave pseudonyms in replies as they are")
    .option("--report <file>", "write the session's totals as JSON")
    .option(...AUDIT);
}

/** No message repeats the URL, which may hold a key. */
export function upstreamOf(text: string, source: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new TamisError("option", `${source} must be the provider's base URL, such as https://api.openai.com/v1.`);
  }
  if (url.username !== "" || url.password !== "") {
    throw new TamisError("option", `${source} can't hold credentials. The client's own are passed on.`);
  }
  return url;
}

/** @param file The file of `--rules`, if it has been read already. */
export async function loadUsers(frontEnd: string, flags: GatewayFlags, file?: RulesFile): Promise<Users> {
  const { user, retries } = flags;
  // The header may name other users, so the protector is that of all.
  const { count, ...options } = await loadConversationOptions(frontEnd, "gateway", { ...flags, user: undefined }, file);
  if (user !== undefined && !options.protector && options.budget === undefined) {
    warn({ message: "--user has no effect, since nothing is hidden and there is no --budget." });
  }
  return new Users({ ...options, user, retries, load: async () => count, fetch: fetchUpstream });
}

export function reportGatewayTotals(users: Users, flags: GatewayFlags, title: string): Promise<void> {
  const wording = { title, input: "Tokens from the program", output: "Tokens to the model" };
  return reportTotals({ ...users.report(), requests: users.requests() }, users.conversation, flags, wording);
}
