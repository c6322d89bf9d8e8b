// Codex ignores OPENAI_BASE_URL. Its base URLs are settings, which `-c` overrides, and which a project can't set.

import { join } from "node:path";
import { parse } from "smol-toml";
import { outputOf } from "../../node/program.ts";
import { type Agent, type Launch, refusal, type Surroundings } from "./agent.ts";
import { hasFlag, lastValueOf, possibleCommands, refuseRemoteModes, usesOf } from "./arguments.ts";
import { merged, readLayer, type Table, tableAt, textAt } from "./settings-file.ts";
import { OPENAI_API } from "./variables.ts";

const NAME = "Codex";
const CHATGPT_API = "https://chatgpt.com/backend-api/codex";
const REMOTE_MODES = ["--cloud", "--remote", "cloud", "agents", "queue", "remote-control", "app", "daemon", "proxy"];

/** They sign their requests, or take their address from elsewhere than `base_url`. */
const BUILT_IN_PROVIDER = /^(?:amazon-bedrock(?:-runtime)?|gcp|ollama|lmstudio)$/;
/** An administrator's settings that override `-c`, or make Codex drop it. */
const IMPOSED_KEYS = ["openai_base_url", "model_provider", "model_providers", "allowed_model_providers"];

const readToml = (path: string) => readLayer(path, (text) => parse(text, { integersAsBigInt: "asNeeded" }));

/** The settings in `-c a.b=value`. A value that isn't TOML is a text. */
function overrideOf(assignment: string): Table {
  const [key, ...rest] = assignment.split("=");
  const text = rest.join("=").trim();
  let value: unknown;
  try {
    value = parse(`value = ${text}`).value;
  } catch {
    value = text.replace(/^["']+|["']+$/g, "");
  }
  const path = key.trim().split(".");
  return path.reduceRight((inner, name) => ({ [name]: inner }), value) as Table;
}

function settingsOf({ args, env }: Launch, { home, systemRoot }: Surroundings): Table {
  const isWindows = process.platform === "win32";
  const system = systemRoot + (isWindows ? join(env.ProgramData ?? "C:\\ProgramData", "OpenAI/Codex") : "/etc/codex");
  for (const file of ["managed_config.toml", "requirements.toml"]) {
    const { source, settings } = readToml(join(system, file));
    const key = IMPOSED_KEYS.find((name) => name in settings);
    if (key) throw refusal(NAME, `${source} sets ${key}, and nothing overrides that file.`);
  }
  const own = env.CODEX_HOME || join(home, ".codex");
  const profile = lastValueOf(args, "-p", "--profile");
  const ownFiles = ["config.toml", ...(profile ? [`${profile}.config.toml`] : [])].map((file) => join(own, file));
  const files = [join(system, "config.toml"), ...(hasFlag(args, "--ignore-user-config") ? [] : ownFiles)];
  const overrides = usesOf(args, "-c", "--config").map(({ value }) => overrideOf(value));
  return [...files.map((file) => readToml(file).settings), ...overrides].reduce(merged, {});
}

/** Codex is asked, since it may keep its sign-in in the system's keyring. */
async function usesChatGpt({ program, args, env }: Launch, cwd: string): Promise<boolean> {
  const takesKeyFromVariable = possibleCommands(args).some((word) => ["exec", "e", "review"].includes(word));
  if (env.CODEX_API_KEY && takesKeyFromVariable) return false;
  const overrides = usesOf(args, "-c", "--config").flatMap(({ value }) => ["-c", value]);
  const { stdout, stderr } = await outputOf([...program, ...overrides, "login", "status"], env, cwd);
  return /Logged in using (?:ChatGPT|(?:personal )?access token)/.test(stdout + stderr);
}

/** Where a provider without a base URL sends its requests. */
async function defaultUpstream(launch: Launch, settings: Table, cwd: string): Promise<string> {
  if (!(await usesChatGpt(launch, cwd))) return OPENAI_API;
  const backend = textAt(settings, "chatgpt_base_url");
  if (backend === undefined || backend.startsWith("https://chatgpt.com/")) return CHATGPT_API;
  throw refusal(NAME, "Its chatgpt_base_url is set. Set openai_base_url too, to say where the requests go.");
}

function refuseOtherProviders(args: string[], settings: Table, ids: string[]): void {
  const chosen = lastValueOf(args, "--model-provider") ?? textAt(settings, "model_provider") ?? "openai";
  const advice = "tamis takes the provider openai, and your own under model_providers.";
  if (hasFlag(args, "--oss", "--local-provider")) throw refusal(NAME, `--oss chooses a built-in provider. ${advice}`);
  if (chosen !== "openai" && !ids.includes(chosen)) throw refusal(NAME, `Its provider is ${chosen}. ${advice}`);
  const unnameable = ids.find((id) => /[.=]/.test(id));
  if (unnameable) throw refusal(NAME, `-c can't name the provider "${unnameable}". Give it an id without "." or "=".`);
}

async function point(launch: Launch, surroundings: Surroundings): Promise<Launch> {
  const { args } = launch;
  refuseRemoteModes(NAME, args, REMOTE_MODES);
  const settings = settingsOf(launch, surroundings);
  const ids = Object.keys(tableAt(settings, "model_providers")).filter(
    (id) => id !== "openai" && !BUILT_IN_PROVIDER.test(id),
  );
  refuseOtherProviders(args, settings, ids);

  // A resumed conversation keeps the provider that it began with, so each one gets a gateway.
  const paths = [["openai_base_url"], ...ids.map((id) => ["model_providers", id, "base_url"])];
  const overrides: string[] = [];
  for (const path of paths) {
    const key = path.join(".");
    const upstream = textAt(settings, ...path) ?? (await defaultUpstream(launch, settings, surroundings.cwd));
    overrides.push("-c", `${key}=${JSON.stringify(await surroundings.gatewayTo(upstream, `Codex's ${key}`))}`);
  }
  // The last override wins.
  const place = usesOf(args, "-c", "--config").at(-1)?.end ?? 0;
  return { ...launch, args: args.toSpliced(place, 0, ...overrides) };
}

export const codex: Agent = { names: ["codex"], folderIn: (args) => lastValueOf(args, "-C", "--cd"), point };
