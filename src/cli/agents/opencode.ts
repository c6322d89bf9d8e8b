// opencode merges settings from many places, some of them remote, and its user can change providers at any time. So it
// is asked for its settings and models. Each provider then gets a gateway or is turned off, in OPENCODE_CONFIG_CONTENT.

import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { outputOf } from "../../node/program.ts";
import { type Agent, type Launch, refusal, type Surroundings } from "./agent.ts";
import { hasFlag, lastValueOf, possibleCommands, refuseRemoteModes } from "./arguments.ts";
import { type Model, modelsIn } from "./opencode-models.ts";
import { merged, parseLayer, readLayer, type Table, tableAt, textAt } from "./settings-file.ts";

const NAME = "opencode";
const CONTENT = "OPENCODE_CONFIG_CONTENT";
const COMMANDS = "acp agent auth db debug export github import mcp models plugin pr providers run serve session web";

function folderIn(args: string[]): string | undefined {
  const words = possibleCommands(args);
  if (words.some((word) => COMMANDS.split(" ").includes(word))) return lastValueOf(args, "--dir", "--cwd");
  return words.findLast((word) => existsSync(word) && statSync(word).isDirectory());
}

async function ask({ program, args, env }: Launch, question: string[], cwd: string): Promise<string> {
  const command = [...program, ...question, ...(hasFlag(args, "--pure") ? ["--pure"] : [])];
  const { status, stdout } = await outputOf(command, env, resolve(cwd, folderIn(args) ?? "."));
  if (status === 0) return stdout;
  throw refusal(NAME, `"opencode ${question.join(" ")}" ended with status ${status}. Run it to see why.`);
}

async function configOf(launch: Launch, cwd: string): Promise<Table> {
  return parseLayer(await ask(launch, ["debug", "config"], cwd), 'The output of "opencode debug config"').settings;
}

function signInsOf({ env }: Launch, home: string): Table {
  if (env.OPENCODE_AUTH_CONTENT) return parseLayer(env.OPENCODE_AUTH_CONTENT, "OPENCODE_AUTH_CONTENT").settings;
  return readLayer(join(env.XDG_DATA_HOME || join(home, ".local/share"), "opencode/auth.json")).settings;
}

const nameOf = ({ provider, id }: Model): string => `${provider}/${id}`;

/** The model that opencode will start with, if a flag, a setting or its last use says so. */
function chosenModel({ args, env }: Launch, config: Table, models: Model[], home: string): string | undefined {
  const agent = lastValueOf(args, "--agent") ?? textAt(config, "default_agent") ?? "build";
  const named =
    lastValueOf(args, "-m", "--model") ?? textAt(config, "agent", agent, "model") ?? textAt(config, "model");
  if (named) return named;
  const { recent } = readLayer(join(env.XDG_STATE_HOME || join(home, ".local/state"), "opencode/model.json")).settings;
  return (Array.isArray(recent) ? recent : [])
    .map((entry) => `${textAt(entry, "providerID")}/${textAt(entry, "modelID")}`)
    .find((name) => models.some((model) => nameOf(model) === name));
}

/** With no model chosen, opencode takes a provider that its settings name, and its own free one only as a last resort. */
function defaultCandidates(models: Model[], config: Table): Model[] {
  const configured = models.filter(({ provider }) => provider in tableAt(config, "provider"));
  const others = models.filter(({ provider }) => provider !== "opencode");
  return [configured, others].find((list) => list.length > 0) ?? models;
}

/** The models that stay on. Turning one off must never move the conversation to a provider that the user didn't choose. */
function usableModels(models: Model[], chosen: string | undefined, config: Table): Model[] {
  const candidates = chosen ? models : defaultCandidates(models, config);
  const usable = candidates.filter(({ upstream }) => upstream !== undefined);
  if (chosen && !usable.some((model) => nameOf(model) === chosen)) {
    const isListed = models.some((model) => nameOf(model) === chosen);
    const cause = isListed ? "has a protocol or a sign-in that tamis can't take" : 'is not in "opencode models"';
    throw refusal(NAME, `Its model ${chosen} ${cause}. Choose another with --model.`);
  }
  const closed = candidates.find(({ provider }) => !usable.some((model) => model.provider === provider));
  if (!chosen && closed) {
    throw refusal(NAME, `It may choose the provider ${closed.provider}, which tamis can't take. Give it a --model.`);
  }
  return usable;
}

/** `options.baseURL` holds for all of a provider's models, so those that differ get an address each. */
async function providerSettings(id: string, models: Model[], { gatewayTo }: Surroundings): Promise<Table> {
  const urls: string[] = [];
  for (const { upstream } of models) urls.push(await gatewayTo(upstream as string, `opencode's base URL for ${id}`));
  const whitelist = models.map((model) => model.id);
  if (new Set(urls).size === 1) return { whitelist, options: { baseURL: urls[0] } };
  const entries = models.map((model, index) => [model.id, { provider: { api: urls[index] } }]);
  return { whitelist, models: Object.fromEntries(entries) };
}

async function point(launch: Launch, surroundings: Surroundings): Promise<Launch> {
  const { args, env } = launch;
  const { home, cwd, warn } = surroundings;
  refuseRemoteModes(NAME, args, ["attach", "--attach"]);
  const given = parseLayer(env[CONTENT] ?? "", CONTENT).settings;
  // One after the other, since a first run of opencode sets up its database.
  const config = await configOf(launch, cwd);
  const models = modelsIn(await ask(launch, ["models", "--verbose"], cwd), config, signInsOf(launch, home), env);
  if (models.length === 0) throw refusal(NAME, '"opencode models --verbose" lists no model that tamis can read.');
  const usable = usableModels(models, chosenModel(launch, config, models, home), config);

  const byProvider = Map.groupBy(usable, ({ provider }) => provider);
  const provider: Table = {};
  for (const [id, its] of byProvider) provider[id] = await providerSettings(id, its, surroundings);
  // A shared conversation is uploaded as opencode holds it, with its real values.
  const ours = { provider, enabled_providers: [...byProvider.keys()], share: "disabled" };
  const pointed = { ...launch, env: { ...env, [CONTENT]: JSON.stringify(merged(given, ours)) } };
  const result = await configOf(pointed, cwd);
  if (!isDeepStrictEqual(merged(result, ours), result)) {
    throw refusal(NAME, "An organization's or administrator's settings override its providers or its sharing.");
  }

  const closed = new Set(models.filter((model) => !model.upstream).map((model) => model.provider));
  const off = [...closed.difference(byProvider)];
  if (off.length > 0) warn(`These providers of opencode are off, since tamis can't take them: ${off.join(", ")}.`);
  return pointed;
}

export const opencode: Agent = { names: ["opencode", "opencode-ai"], folderIn, point };
