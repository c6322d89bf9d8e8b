import { resolve } from "node:path";
import { type Agent, type Environment, type Launch, refusal, type Surroundings } from "./agent.ts";
import { claudeCode } from "./claude-code.ts";
import { codex } from "./codex.ts";
import { geminiCli } from "./gemini-cli.ts";
import { opencode } from "./opencode.ts";
import { baseUrlVariables, proxyExceptions } from "./variables.ts";

const AGENTS = [claudeCode, codex, opencode, geminiCli];

/** They start the program that a later word names, with the environment that they were given. */
const LAUNCHERS = ["npx", "npm", "pnpm", "pnpx", "yarn", "bun", "bunx", "nice", "nohup", "time", "timeout"];
/** They may start it with other variables or another home, and so with settings that tamis hasn't read. */
const ENVIRONMENT_CHANGERS = ["env", "sudo", "doas"];

/** `/usr/bin/codex`, `codex.cmd` and `@openai/codex@latest` are all `codex`. */
const nameIn = (word: string): string =>
  word
    .replace(/^.*[\\/]/, "")
    .replace(/@.*|\.(?:exe|cmd|js)$/i, "")
    .toLowerCase();

const agentNamed = (word: string): Agent | undefined => AGENTS.find(({ names }) => names.includes(nameIn(word)));

/** Divides a command into the words that start a program and that program's own arguments. */
function split(command: string[]): { agent?: Agent; program: string[]; args: string[] } {
  const first = nameIn(command[0]);
  const index = command.findIndex((word, at) => agentNamed(word) && !/^(?:-p|--package)$/.test(command[at - 1] ?? ""));
  if (index > 0 && ENVIRONMENT_CHANGERS.includes(first)) {
    throw refusal(nameIn(command[index]), `"${first}" may change its settings. Put "${first}" before "tamis run".`);
  }
  const isAgent = index === 0 || (index > 0 && LAUNCHERS.includes(first));
  if (!isAgent) return { program: command.slice(0, 1), args: command.slice(1) };
  // npm keeps every flag before "--" for itself.
  const needsDashes = first === "npm" && !command.slice(0, index).includes("--");
  const program = [...command.slice(0, index + 1), ...(needsDashes ? ["--"] : [])];
  const rest = command.slice(index + 1);
  return { agent: agentNamed(command[index]), program, args: needsDashes && rest[0] === "--" ? rest.slice(1) : rest };
}

/** The folder in which a command will work. */
export function workingFolderOf(command: string[], cwd: string): string {
  const { agent, args } = split(command);
  return resolve(cwd, agent?.folderIn?.(args) ?? ".");
}

/** Gives the launch in which a command's requests go through tamis, or refuses. */
export async function pointAtTamis(command: string[], env: Environment, surroundings: Surroundings): Promise<Launch> {
  const { agent, program, args } = split(command);
  const given = { program, args, env };
  const launch = (await agent?.point(given, surroundings)) ?? given;
  const variables = await baseUrlVariables(env, surroundings);
  return { ...launch, env: { ...launch.env, ...variables, ...proxyExceptions(env) } };
}
