// How each agent is started, and how a model uses its tools.
import { join } from "node:path";
import type { Call, Script } from "./provider.ts";

const MODULES = join(import.meta.dirname, "node_modules");
export const FAKE_KEY = ["not", "a", "real", "key"].join("-");

/** Paths are relative to the project. */
export interface Tools {
  /** Gives the file's text as the model sees it, without line numbers. */
  read(path: string): Script;
  write(path: string, text: string): Script;
  /** Replaces one whole line. */
  edit(path: string, line: string, replacement: string): Script;
  grep(pattern: string): Script;
  shell(command: string): Script;
}

export interface Agent {
  name: string;
  program: string;
  /** What a user sets up to reach a provider at this origin: variables, and files in the home folder. */
  setup(origin: string): { env: Record<string, string>; files?: Record<string, string> };
  args(prompt: string, resumes: boolean): string[];
  tools: Tools;
}

function* call(name: string, input: Call["input"]): Script {
  return yield { name, input };
}

/** The lines that have a margin, without it. */
function* withoutMargins(result: Script, margin: RegExp): Script {
  const lines = (yield* result).split("\n").filter((line) => margin.test(line));
  return `${lines
    .map((line) => line.replace(margin, ""))
    .join("\n")
    .replace(/\n$/, "")}\n`;
}

export const claude: Agent = {
  name: "Claude Code",
  program: join(MODULES, `@anthropic-ai/claude-code-linux-${process.arch}/claude`),
  setup: (origin) => ({ env: { ANTHROPIC_API_KEY: FAKE_KEY, ANTHROPIC_BASE_URL: origin } }),
  args: (prompt, resumes) => [
    ...["-p", prompt, ...(resumes ? ["--continue"] : [])],
    ...["--permission-mode", "acceptEdits", "--allowedTools", "Bash,Read,Edit,Write"],
  ],
  tools: {
    read: (file_path) => withoutMargins(call("Read", { file_path }), /^ *\d+\t/),
    write: (file_path, content) => call("Write", { file_path, content }),
    edit: (file_path, old_string, new_string) => call("Edit", { file_path, old_string, new_string }),
    grep: (pattern) => call("Bash", { command: `grep -rn --exclude-dir=.git '${pattern}' .` }),
    shell: (command) => call("Bash", { command }),
  },
};

function* codexShell(cmd: string): Script {
  const result = yield* call("exec", `text((await tools.exec_command({ cmd: ${JSON.stringify(cmd)} })).output);`);
  return result.replace(/^[\s\S]*?^Output:\n+/m, "");
}

function codexPatch(...lines: string[]): Script {
  const patch = ["*** Begin Patch", ...lines, "*** End Patch"].join("\n");
  return call("exec", `text(await tools.apply_patch(${JSON.stringify(patch)}));`);
}

const added = (text: string): string[] =>
  text
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => `+${line}`);

/** Codex waits many seconds for services that the namespace doesn't have, unless they are off. */
export const codexFiles = (settings: string): Record<string, string> => ({
  ".codex/config.toml": `analytics.enabled = false\nfeatures = { apps = false, plugins = false }\n${settings}\n`,
});

export const codex: Agent = {
  name: "Codex",
  program: join(MODULES, "@openai/codex/bin/codex.js"),
  setup: (origin) => ({
    env: { CODEX_API_KEY: FAKE_KEY },
    files: codexFiles(`openai_base_url = "${origin}/v1"`),
  }),
  args: (prompt, resumes) => [
    "exec",
    "--sandbox",
    "danger-full-access",
    ...(resumes ? ["resume", "--last"] : []),
    prompt,
  ],
  tools: {
    read: (path) => codexShell(`cat ${path}`),
    write: (path, text) => codexPatch(`*** Add File: ${path}`, ...added(text)),
    edit: (path, line, replacement) => codexPatch(`*** Update File: ${path}`, "@@", `-${line}`, ...added(replacement)),
    grep: (pattern) => codexShell(`grep -rn --exclude-dir=.git '${pattern}' .`),
    shell: codexShell,
  },
};

export const opencodeFiles = (settings: object): Record<string, string> => ({
  // Without $schema, opencode adds it to the file.
  ".config/opencode/opencode.json": JSON.stringify({ $schema: "https://opencode.ai/config.json", ...settings }),
});

export const opencode: Agent = {
  name: "opencode",
  program: join(MODULES, `opencode-linux-${process.arch}/bin/opencode`),
  setup: (origin) => ({
    env: { ANTHROPIC_API_KEY: FAKE_KEY },
    files: opencodeFiles({
      model: "anthropic/claude-sonnet-5",
      provider: { anthropic: { options: { baseURL: `${origin}/v1` } } },
      permission: { read: "allow" },
    }),
  }),
  args: (prompt, resumes) => ["run", ...(resumes ? ["--continue"] : []), prompt],
  tools: {
    read: (filePath) => withoutMargins(call("read", { filePath }), /^\d+: /),
    write: (filePath, content) => call("write", { filePath, content }),
    edit: (filePath, oldString, newString) => call("edit", { filePath, oldString, newString }),
    grep: (pattern) => call("grep", { pattern }),
    shell: (command) => call("bash", { command, description: "Run a command" }),
  },
};

export const geminiFiles = (selectedType: string): Record<string, string> => ({
  ".gemini/settings.json": JSON.stringify({
    security: { auth: { selectedType }, folderTrust: { enabled: false } },
    privacy: { usageStatisticsEnabled: false },
  }),
});

export const gemini: Agent = {
  name: "Gemini CLI",
  program: join(MODULES, "@google/gemini-cli/bundle/gemini.js"),
  setup: (origin) => ({
    env: { GEMINI_API_KEY: FAKE_KEY, GOOGLE_GEMINI_BASE_URL: origin },
    files: geminiFiles("gemini-api-key"),
  }),
  args: (prompt, resumes) => [
    ...["--model", "gemini-2.5-pro", "--yolo"],
    ...(resumes ? ["--resume", "latest"] : []),
    ...["--prompt", prompt],
  ],
  tools: {
    read: (file_path) => call("read_file", { file_path }),
    write: (file_path, content) => call("write_file", { file_path, content }),
    edit: (file_path, old_string, new_string) =>
      call("replace", { file_path, instruction: "Change the line.", old_string, new_string }),
    grep: (pattern) => call("grep_search", { pattern }),
    shell: (command) => call("run_shell_command", { command }),
  },
};
