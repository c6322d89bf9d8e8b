// Gemini CLI reads GOOGLE_GEMINI_BASE_URL only where its settings choose an API key. It heeds no file of settings but
// the user's, the project's and an administrator's, so tamis can't make that choice, and checks that it has been made.

import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { JsonParser } from "../../formats/json/parser.ts";
import { foldersUpFrom } from "../../node/project.ts";
import { type Agent, type Launch, refusal, type Surroundings } from "./agent.ts";
import { hasFlag } from "./arguments.ts";
import { type Layer, readLayer, tableAt, textAt } from "./settings-file.ts";

const NAME = "Gemini CLI";
const BASE_URL = "GOOGLE_GEMINI_BASE_URL";
const API_KEY = "gemini-api-key";

const SYSTEM_FOLDERS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "/Library/Application Support/GeminiCli",
  win32: "C:\\ProgramData\\gemini-cli",
};

/** These files may have comments. */
const readSettings = (path: string): Layer =>
  readLayer(path, (text) => new JsonParser(text, { lenient: true }).value(0));

function layersOf({ env }: Launch, { home, cwd, systemRoot }: Surroundings) {
  const systemFolder = systemRoot + (SYSTEM_FOLDERS[process.platform] ?? "/etc/gemini-cli");
  const systemPath = env.GEMINI_CLI_SYSTEM_SETTINGS_PATH || join(systemFolder, "settings.json");
  return {
    defaults: readSettings(env.GEMINI_CLI_SYSTEM_DEFAULTS_PATH || join(dirname(systemPath), "system-defaults.json")),
    user: readSettings(join(env.GEMINI_CLI_HOME || home, ".gemini", "settings.json")),
    project: readSettings(join(cwd, ".gemini", "settings.json")),
    system: readSettings(systemPath),
  };
}

type Layers = ReturnType<typeof layersOf>;

const signInOf = ({ settings }: Layer): string | undefined => textAt(settings, "security", "auth", "selectedType");

/** A project's file counts only if it is trusted, and an administrator's only if it is secure, so each has to agree. */
function refuseOtherSignIns({ defaults, user, project, system }: Layers): void {
  const own = signInOf(user) ? user : defaults;
  const other = [system, project, own].find((layer) => (signInOf(layer) ?? API_KEY) !== API_KEY);
  if (other) {
    const reason = `${other.source} chooses the sign-in "${signInOf(other)}", whose requests don't go to ${BASE_URL}.`;
    throw refusal(NAME, `${reason} Choose a Gemini API key with its command /auth.`);
  }
  if (signInOf(own) ?? signInOf(system)) return;
  const setting = JSON.stringify({ security: { auth: { selectedType: API_KEY } } });
  throw refusal(
    NAME,
    `It has no sign-in yet. Choose a Gemini API key with /auth, or put ${setting} in ${user.source}.`,
  );
}

/** Python's environments are often folders named `.env`. */
const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === true;

/** The variable that tamis sets would take the place of such a file's, and send requests past the user's own server. */
function refuseHiddenBaseUrl({ env }: Launch, { home, cwd }: Surroundings): void {
  if (env[BASE_URL]) return;
  const folders = [...foldersUpFrom(cwd), env.GEMINI_CLI_HOME || home];
  const paths = folders.flatMap((folder) => [join(folder, ".gemini", ".env"), join(folder, ".env")]);
  const setter = paths.filter(isFile).find((path) => textAt(readLayer(path, parseEnv).settings, BASE_URL));
  if (setter) throw refusal(NAME, `${setter} sets ${BASE_URL}. If you trust it, set that variable before "tamis run".`);
}

/** On macOS the default sandbox is no container, and reaches this machine's ports. */
function isInContainer({ args, env }: Launch, layers: Layers): boolean {
  const settings = Object.values(layers).map(({ settings }) => tableAt(settings, "tools").sandbox);
  const configured = settings.findLast((setting) => setting !== undefined);
  const chosen = env.GEMINI_SANDBOX || hasFlag(args, "-s", "--sandbox") || (configured ?? false);
  const { enabled = chosen, command = enabled } = tableAt(chosen);
  if (!enabled || /^(?:0|false|sandbox-exec|windows-native)$/i.test(String(command))) return false;
  return process.platform !== "darwin" || !/^(?:1|true)$/i.test(String(command));
}

async function point(launch: Launch, surroundings: Surroundings): Promise<Launch> {
  if (hasFlag(launch.args, "--acp", "--experimental-acp")) {
    throw refusal(NAME, 'With "--acp", an editor chooses the sign-in and the address.');
  }
  const layers = layersOf(launch, surroundings);
  refuseOtherSignIns(layers);
  refuseHiddenBaseUrl(launch, surroundings);
  if (isInContainer(launch, layers)) {
    throw refusal(
      NAME,
      "Its sandbox is a container, from which the gateway can't be reached. Set GEMINI_SANDBOX=false.",
    );
  }
  return launch;
}

export const geminiCli: Agent = { names: ["gemini", "gemini-cli"], point };
