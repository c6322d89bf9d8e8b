import { homedir } from "node:os";
import { type Command, Option } from "commander";
import { type Gateway, serveGateway } from "../node/gateway.ts";
import { runInForeground } from "../node/program.ts";
import { projectOf, projectVault } from "../node/project.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import type { Users } from "../providers/users.ts";
import { TamisError } from "../value/errors.ts";
import { pointAtTamis, workingFolderOf } from "./agents/table.ts";
import { addGatewayFlags, type GatewayFlags, loadUsers, reportGatewayTotals, upstreamOf } from "./gateways.ts";
import { makesPseudonyms, rulesFileOf } from "./settings.ts";
import { holdingMessages, paint, say, warn } from "./terminal.ts";

const DEFAULT_RETRIES = 2;

const EXAMPLES = `
With no --mask, --pseudonymize or --encrypt, it means --pseudonymize --editing. Pseudonyms are kept in a vault for each
project, under $XDG_STATE_HOME/tamis or ~/.local/state/tamis, unless --vault names another.

Examples:
  tamis run -- claude
  tamis run --budget 4000 -- codex exec "Fix the failing test"
  tamis run -- python agent.py`;

/** A gateway for each upstream. They share their users, so a value has one pseudonym whatever the provider. */
class Gateways {
  private readonly byUpstream = new Map<string, Gateway>();

  constructor(
    private readonly users: Users,
    private readonly flags: GatewayFlags,
  ) {}

  async baseUrlFor(given: string, source: string): Promise<string> {
    const { upstream: imposed, port = 0 } = this.flags;
    const upstream = imposed === undefined ? upstreamOf(given, source) : upstreamOf(imposed, "--upstream");
    const gateway = this.byUpstream.get(upstream.href) ?? (await serveGateway(this.users, upstream, port));
    this.byUpstream.set(upstream.href, gateway);
    return gateway.baseUrl;
  }

  [Symbol.dispose](): void {
    for (const gateway of this.byUpstream.values()) gateway.close();
  }
}

function withDefaults(given: GatewayFlags, file: RulesFile | undefined, folder: string): GatewayFlags {
  const hasMode = given.mask || given.pseudonymize || given.encrypt || file?.protect?.mode;
  const flags = hasMode ? given : { ...given, pseudonymize: true, editing: true };
  if (flags.vault !== undefined || !makesPseudonyms(flags, file)) return flags;
  return { ...flags, vault: projectVault(projectOf(folder), process.env, homedir()) };
}

/** Runs a command behind gateways, and gives its status. */
async function runBehindGateways(command: string[], users: Users, flags: GatewayFlags): Promise<number> {
  using gateways = new Gateways(users, flags);
  // The key opens the vault, and is none of the program's business.
  const { TAMIS_KEY: _, ...inherited } = process.env;
  const { program, args, env } = await pointAtTamis(command, inherited, {
    home: homedir(),
    cwd: process.cwd(),
    systemRoot: "",
    gatewayTo: (upstream, source) => gateways.baseUrlFor(upstream, source),
    warn: (message) => warn({ message }),
  });
  return await holdingMessages(() => runInForeground([...program, ...args], env));
}

function warnOfNoRequest(): void {
  say(paint("red", "WARNING: THE PROGRAM MADE NO REQUEST THROUGH TAMIS."));
  say("If it talked to a model, it did so directly, and nothing was hidden. Check where it takes its base URL from.");
}

async function run(command: string[], given: GatewayFlags): Promise<void> {
  if (!command[0]) throw new TamisError("option", 'Name a program after "--", as in: tamis run -- claude');
  if (given.port !== undefined && given.upstream === undefined) {
    throw new TamisError("option", "--port needs --upstream, since otherwise each provider gets a port of its own.");
  }
  const file = await rulesFileOf(given);
  const flags = withDefaults(given, file, workingFolderOf(command, process.cwd()));
  const users = await loadUsers("tamis run", flags, file);
  process.exitCode = await runBehindGateways(command, users, flags);
  try {
    await reportGatewayTotals(users, flags, "tamis run");
  } finally {
    if (flags.vault !== undefined) say(`Vault: ${flags.vault}`);
    if (users.requests().total === 0) warnOfNoRequest();
  }
}

export function define(command: Command): Command {
  command
    .description("Run a coding agent, or any program that calls a model, behind gateways that protect its requests.")
    .usage("[options] -- COMMAND...")
    .argument("[command...]", "the program and its arguments")
    .passThroughOptions();
  const upstream = new Option("--upstream <url>", "send every request here (default: where the program would send it)");
  return addGatewayFlags(command, upstream, DEFAULT_RETRIES).addHelpText("after", EXAMPLES).action(run);
}
