// Claude Code reads ANTHROPIC_BASE_URL, but the `env` of its settings files overrides the real environment. Only an
// administrator's settings override `--settings`, so the gateway's address goes there.

import { existsSync, globSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { foldersUpFrom, projectOf } from "../../node/project.ts";
import { temporaryFolder } from "../../node/temporary-folder.ts";
import { type Agent, type Environment, type Launch, refusal, type Surroundings } from "./agent.ts";
import { hasFlag, lastValueOf, refuseRemoteModes, usesOf } from "./arguments.ts";
import { type Layer, merged, parseLayer, readLayer, type Table, tableAt, textAt } from "./settings-file.ts";
import { ANTHROPIC_API, proxyExceptions } from "./variables.ts";

const NAME = "Claude Code";
const BASE_URL = "ANTHROPIC_BASE_URL";

/** Each sends requests somewhere other than the base URL. */
const OTHER_ROUTES = [
  "CLAUDE_CODE_USE_BEDROCK",
  "CLAUDE_CODE_USE_MANTLE",
  "CLAUDE_CODE_USE_VERTEX",
  "CLAUDE_CODE_USE_FOUNDRY",
  "CLAUDE_CODE_USE_ANTHROPIC_AWS",
  "CLAUDE_CODE_USE_ANTHROPIC_GOOGLE_CLOUD",
  "CLAUDE_CODE_USE_GATEWAY",
  "ANTHROPIC_UNIX_SOCKET",
];
const REMOTE_FLAGS = ["--cloud", "--environment", "--desktop", "--bg", "--background", "--remote-control", "--rc"];
const REMOTE_COMMANDS = ["agents", "attach", "respawn", "remote-control", "ultrareview"];

const MANAGED_FOLDERS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "/Library/Application Support/ClaudeCode",
  win32: "C:\\Program Files\\ClaudeCode",
};

function managedLayers(systemRoot: string): Layer[] {
  const folder = systemRoot + (MANAGED_FOLDERS[process.platform] ?? "/etc/claude-code");
  const files = ["managed-settings.json", ...globSync("managed-settings.d/*.json", { cwd: folder }).sort()];
  return files.map((file) => readLayer(join(folder, file)));
}

/** What the user gave to `--settings`, of which only the last counts. */
function flagLayer(args: string[], cwd: string): Layer & { path?: string } {
  const value = lastValueOf(args, "--settings") ?? "{}";
  if (value.trimStart().startsWith("{")) return parseLayer(value, "The value of --settings");
  const path = resolve(cwd, value);
  if (!existsSync(path)) throw refusal(NAME, `There is no file ${path}, which --settings names.`);
  return { ...readLayer(path), path };
}

/** The settings that the user has in files, each list from the weakest to the strongest. */
function fileLayers({ args, env }: Launch, { home, cwd }: Surroundings) {
  const sources = lastValueOf(args, "--setting-sources") ?? "user,project,local";
  const isOn = (source: string): boolean => sources.includes(source) && !hasFlag(args, "--restricted");
  const read = (source: string, path: string): Layer[] => (isOn(source) ? [readLayer(path)] : []);
  const state = readLayer(join(env.CLAUDE_CONFIG_DIR || home, ".claude.json"));
  const user = [state, ...read("user", join(env.CLAUDE_CONFIG_DIR || join(home, ".claude"), "settings.json"))];
  const project = [
    ...read("project", join(cwd, ".claude", "settings.json")),
    ...[cwd, projectOf(cwd)].flatMap((folder) => read("local", join(folder, ".claude", "settings.local.json"))),
  ];
  return { state, user, project: project.filter(({ source }) => !user.some((layer) => layer.source === source)) };
}

const variableIn = ({ settings }: Layer, name: string): unknown => tableAt(settings, "env")[name];

const strongestWith = (layers: Layer[], name: string): Layer | undefined =>
  layers.findLast((layer) => variableIn(layer, name) !== undefined);

function refuseOtherRoutes(layers: Layer[]): void {
  for (const name of OTHER_ROUTES) {
    const layer = strongestWith(layers, name);
    if (!layer || /^(?:0|false|no|off)?$/i.test(String(variableIn(layer, name)).trim())) continue;
    throw refusal(NAME, `${name} is set in ${layer.source}, so its requests would not go to ${BASE_URL}.`);
  }
}

/** Claude Code heeds a project's settings only if the user trusts its folder, or with `--print`. */
function isTrusted(state: Layer, args: string[], cwd: string): boolean {
  const isAccepted = (folder: string): boolean =>
    tableAt(state.settings, "projects", folder.replaceAll("\\", "/")).hasTrustDialogAccepted === true;
  const project = projectOf(cwd);
  const folders = [project, ...foldersUpFrom(cwd).filter((folder) => folder.startsWith(project))];
  return hasFlag(args, "-p", "--print") || folders.some(isAccepted);
}

/** In a file's permission rule, a path with one leading slash starts at that file's folder, and with two at the root. */
function withAbsoluteRules(settings: Table, folder: string): Table {
  const anchored = (rule: unknown): unknown =>
    typeof rule === "string" ? rule.replace(/^(Read|Edit|Write)\(\/(?!\/)/, (_, tool) => `${tool}(/${folder}/`) : rule;
  const lists = Object.entries(tableAt(settings, "permissions")).flatMap(([name, rules]) =>
    Array.isArray(rules) ? [[name, rules.map(anchored)]] : [],
  );
  return lists.length > 0 ? merged(settings, { permissions: Object.fromEntries(lists) }) : settings;
}

/** A file's settings may hold keys, which other users could read in an argument. */
function settingsArgument(settings: Table, path: string | undefined): string {
  if (path === undefined) return JSON.stringify(settings);
  const copy = join(temporaryFolder(), "settings.json");
  writeFileSync(copy, JSON.stringify(withAbsoluteRules(settings, dirname(path))), { mode: 0o600 });
  return copy;
}

async function point(launch: Launch, surroundings: Surroundings): Promise<Launch> {
  const { args, env } = launch;
  const { cwd, systemRoot, gatewayTo } = surroundings;
  refuseRemoteModes(NAME, args, [...REMOTE_FLAGS, ...REMOTE_COMMANDS]);
  const managed = managedLayers(systemRoot);
  const imposed = strongestWith(managed, BASE_URL);
  if (imposed) throw refusal(NAME, `${imposed.source} sets ${BASE_URL}, and nothing overrides that file.`);

  const { state, user, project } = fileLayers(launch, surroundings);
  const flag = flagLayer(args, cwd);
  const layers = [{ source: "the environment", settings: { env } }, ...user, ...project, flag, ...managed];
  refuseOtherRoutes(layers);
  const chosen = strongestWith(layers, BASE_URL);
  if (chosen && project.includes(chosen) && !isTrusted(state, args, cwd)) {
    throw refusal(NAME, `${chosen.source} sets ${BASE_URL}, but you haven't told Claude Code to trust this folder.`);
  }

  const upstream = textAt(chosen?.settings, "env", BASE_URL) ?? ANTHROPIC_API;
  const variables: Environment = Object.assign({}, ...layers.map(({ settings }) => tableAt(settings, "env")));
  const pinned = {
    [BASE_URL]: await gatewayTo(upstream, `${BASE_URL} in ${chosen?.source}`),
    // Claude Code reads its files again when they change.
    ...Object.fromEntries(OTHER_ROUTES.map((name) => [name, ""])),
    ...proxyExceptions(variables),
  };
  const uses = usesOf(args, "--settings");
  const others = args.filter((_, index) => !uses.some(({ start, end }) => start <= index && index < end));
  const settings = settingsArgument(merged(flag.settings, { env: pinned }), flag.path);
  return { ...launch, args: ["--settings", settings, ...others] };
}

export const claudeCode: Agent = { names: ["claude", "claude-code"], point };
