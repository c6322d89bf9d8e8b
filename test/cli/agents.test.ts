// What `tamis run` would start, and before which upstreams. Nothing here opens a connection or runs a real agent.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { pointAtTamis, workingFolderOf } from "../../src/cli/agents/table.ts";
import { folder } from "../support/cli.ts";

const OWN = "https://llm.example/own";
const OTHER = "https://llm.example/other";
/** A gateway's address that shows its upstream. */
const gatewayTo = (upstream: string): string => `gateway:${upstream}`;

/** Paths in `files` start at a made-up root, which holds `home` and `project`. `{root}` in a command stands for it. */
async function point(command: string[], { env = {}, files = {} } = {}) {
  const root = fs.realpathSync(folder());
  fs.mkdirSync(join(root, "project"));
  const filled = (text: string): string => text.replaceAll("{root}", root);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    const text = typeof content === "string" ? content : JSON.stringify(content);
    fs.writeFileSync(join(root, name), filled(text), { mode: 0o755 });
  }
  const warnings: string[] = [];
  const launch = await pointAtTamis(command.map(filled), JSON.parse(filled(JSON.stringify(env))), {
    home: join(root, "home"),
    cwd: join(root, "project"),
    systemRoot: root,
    gatewayTo: async (upstream) => gatewayTo(upstream),
    warn: (message) => warnings.push(message),
  });
  return { ...launch, warnings, root };
}

const fakeProgram = (source: string): string => `#!${process.execPath}\n${source}`;

describe("any program", () => {
  it("gets the three variables, before the providers' own addresses", async () => {
    expect(await point(["python", "agent.py"], { env: { A: "1", OPENAI_BASE_URL: "" } })).toMatchObject({
      program: ["python"],
      args: ["agent.py"],
      env: {
        A: "1",
        OPENAI_BASE_URL: gatewayTo("https://api.openai.com/v1"),
        ANTHROPIC_BASE_URL: gatewayTo("https://api.anthropic.com"),
        GOOGLE_GEMINI_BASE_URL: gatewayTo("https://generativelanguage.googleapis.com"),
      },
    });
  });

  it("has the user's base URL as its upstream, under any of its names", async () => {
    const { env } = await point(["aider"], { env: { OPENAI_API_BASE: OWN, ANTHROPIC_BASE_URL: OTHER } });
    expect(env).toMatchObject({ OPENAI_API_BASE: gatewayTo(OWN), OPENAI_BASE_URL: gatewayTo(OWN) });
    expect(env.ANTHROPIC_BASE_URL).toBe(gatewayTo(OTHER));
  });

  it.each([
    [{ http_proxy: OWN }, "127.0.0.1"],
    [{ ALL_PROXY: OWN, no_proxy: "corp.example" }, "corp.example,127.0.0.1"],
    [{ HTTP_PROXY: OWN, NO_PROXY: "*" }, "*"],
    [{}, undefined],
  ])("with %j, reaches the gateway without a proxy", async (given, list) => {
    const { env } = await point(["python"], { env: given });
    expect([env.NO_PROXY, env.no_proxy]).toEqual([list, list]);
  });

  it.each([
    ["npx -y @anthropic-ai/claude-code@latest -p hi", "npx -y @anthropic-ai/claude-code@latest"],
    ["npx -p @anthropic-ai/claude-code claude -p hi", "npx -p @anthropic-ai/claude-code claude"],
    ["npm exec claude -- -p hi", "npm exec claude --"],
    ["npm exec -- claude -p hi", "npm exec -- claude"],
    ["C:\\bin\\Claude.exe -p hi", "C:\\bin\\Claude.exe"],
  ])("is known as an agent in: %s", async (command, start) => {
    const { program, args } = await point(command.split(" "));
    expect([program.join(" "), args[0], args.slice(2)]).toEqual([start, "--settings", ["-p", "hi"]]);
  });

  it("is not taken for an agent that one of its arguments names", async () => {
    expect((await point(["python", "ask.py", "claude"])).args).toEqual(["ask.py", "claude"]);
  });

  it("is refused where a launcher may change the agent's settings", async () => {
    await expect(point(["env", "CODEX_HOME=x", "codex"])).rejects.toThrow('Put "env" before "tamis run".');
  });

  it.each([
    [["codex", "exec", "-C", "api"], "/project/api"],
    [["opencode", "run", "--dir=/other", "hi"], "/other"],
    [["make", "-C", "api"], "/project"],
  ])("works, as %j, in %s", (command, path) => {
    expect(workingFolderOf(command, "/project")).toBe(path);
  });
});

describe.runIf(process.platform === "linux")("Claude Code", () => {
  const withUrl = (url: string) => ({ env: { ANTHROPIC_BASE_URL: url } });
  const USER = "home/.claude/settings.json";
  const PROJECT = "project/.claude/settings.json";
  const TRUST = { "home/.claude.json": { projects: { "{root}/project": { hasTrustDialogAccepted: true } } } };

  it.each([
    ["by default", [], {}, "https://api.anthropic.com"],
    ["from the environment", [], withUrl(OWN), OWN],
    ["from the user's file, over the environment", [], { ...withUrl(OTHER), files: { [USER]: withUrl(OWN) } }, OWN],
    ["from a trusted project", [], { files: { [USER]: withUrl(OTHER), [PROJECT]: withUrl(OWN), ...TRUST } }, OWN],
    [
      "from a file that counts",
      ["--setting-sources=user"],
      { files: { [USER]: withUrl(OWN), [PROJECT]: withUrl(OTHER) } },
      OWN,
    ],
    [
      "from CLAUDE_CONFIG_DIR",
      [],
      { env: { CLAUDE_CONFIG_DIR: "{root}/c" }, files: { "c/settings.json": withUrl(OWN) } },
      OWN,
    ],
    ["from the last --settings", ["--settings", "{}", `--settings=${JSON.stringify(withUrl(OWN))}`], {}, OWN],
  ])("has its upstream %s", async (_, flags, setup, upstream) => {
    const { args } = await point(["claude", ...flags], setup);
    expect(args.filter((arg) => arg.startsWith("--settings"))).toHaveLength(1);
    expect(JSON.parse(args[1]).env.ANTHROPIC_BASE_URL).toBe(gatewayTo(upstream));
  });

  it("gets a private copy of a file of settings, which may hold a key", async () => {
    const files = {
      "own.json": { env: { ANTHROPIC_AUTH_TOKEN: "fake" }, permissions: { deny: ["Read(/a)", "Read(//b)"] } },
    };
    const { args, root } = await point(["claude", "--settings", "../own.json"], { files });
    const [mode, copy] = [fs.statSync(args[1]).mode & 0o777, JSON.parse(fs.readFileSync(args[1], "utf8"))];
    fs.rmSync(dirname(args[1]), { recursive: true });
    expect(mode).toBe(0o600);
    expect(copy.env.ANTHROPIC_AUTH_TOKEN).toBe("fake");
    expect(copy.permissions.deny).toEqual([`Read(/${root}/a)`, "Read(//b)"]);
  });

  it("starts where a stronger setting turns another provider off", async () => {
    const setup = {
      env: { CLAUDE_CODE_USE_BEDROCK: "1" },
      files: { [USER]: { env: { CLAUDE_CODE_USE_BEDROCK: "0" } } },
    };
    expect(JSON.parse((await point(["claude"], setup)).args[1]).env.CLAUDE_CODE_USE_BEDROCK).toBe("");
  });

  it.each([
    [[], { env: { CLAUDE_CODE_USE_BEDROCK: "1" } }, /CLAUDE_CODE_USE_BEDROCK is set in the environment/],
    [[], { files: { [USER]: { env: { CLAUDE_CODE_USE_VERTEX: true } } } }, /VERTEX is set in .*settings\.json/],
    [[], { files: { "etc/claude-code/managed-settings.d/1.json": withUrl(OWN) } }, /1\.json sets .* nothing overrides/],
    [[], { files: { [PROJECT]: withUrl(OWN) } }, /haven't told Claude Code to trust this folder/],
    [[], { files: { [USER]: '{"env": "fake-key' } }, /settings\.json is not a JSON object, so tamis can't tell/],
    [["--settings", "none.json"], {}, /There is no file .*none\.json/],
    [["--cloud", "Fix it"], {}, /With "--cloud"/],
    [["--model", "opus", "attach", "1"], {}, /With "attach"/],
  ])("is refused with %j and %j", async (flags, setup, reason) => {
    await expect(point(["claude", ...flags], setup)).rejects.toThrow(reason);
  });
});

describe.runIf(process.platform === "linux")("Codex", () => {
  const CONFIG = "home/.codex/config.toml";
  const pointCodex = (flags: string[], { env = {}, files = {}, status = "Not logged in" } = {}) =>
    point(["{root}/codex", ...flags], { env, files: { codex: fakeProgram(`console.error("${status}")`), ...files } });
  const SIGNED_IN = { status: "Logged in using ChatGPT" };
  const withUrl = (url: string): string => `openai_base_url = '${url}' # A comment`;

  it.each([
    ["by default", [], {}, "https://api.openai.com/v1"],
    ["from its sign-in", [], SIGNED_IN, "https://chatgpt.com/backend-api/codex"],
    [
      "from a key, over its sign-in",
      ["exec"],
      { ...SIGNED_IN, env: { CODEX_API_KEY: "fake" } },
      "https://api.openai.com/v1",
    ],
    ["from the system's file", [], { files: { "etc/codex/config.toml": withUrl(OWN) } }, OWN],
    ["from CODEX_HOME", [], { env: { CODEX_HOME: "{root}/c" }, files: { "c/config.toml": withUrl(OWN) } }, OWN],
    [
      "from a profile",
      ["-pwork"],
      { files: { [CONFIG]: withUrl(OTHER), "home/.codex/work.config.toml": withUrl(OWN) } },
      OWN,
    ],
    [
      "from no ignored file",
      ["exec", "--ignore-user-config"],
      { files: { [CONFIG]: withUrl(OTHER) } },
      "https://api.openai.com/v1",
    ],
    [
      "from the last -c",
      ["-c", `openai_base_url="${OTHER}"`, "exec", `--config=openai_base_url=${OWN}?a=b`],
      {},
      `${OWN}?a=b`,
    ],
  ])("has its upstream %s", async (_, flags, setup, upstream) => {
    const { args } = await pointCodex(flags, setup);
    expect(args.findLast((arg) => arg.includes("openai_base_url"))).toBe(`openai_base_url="${gatewayTo(upstream)}"`);
  });

  it("gets a gateway for each provider of the user's own, chosen or not", async () => {
    const config = `model_provider = "a"\nmodel_providers.a = { base_url = "${OWN}" }\n[model_providers.b]\nbase_url = "${OTHER}"`;
    const { args } = await pointCodex(["exec", "--", "-c"], { files: { [CONFIG]: config } });
    expect(args.slice(2)).toEqual([
      ...[
        "-c",
        `model_providers.a.base_url="${gatewayTo(OWN)}"`,
        "-c",
        `model_providers.b.base_url="${gatewayTo(OTHER)}"`,
      ],
      ...["exec", "--", "-c"],
    ]);
  });

  it.each([
    [["--oss"], {}, /--oss chooses a built-in provider/],
    [["-c", "model_provider=amazon-bedrock"], {}, /Its provider is amazon-bedrock/],
    [[], { files: { [CONFIG]: '[model_providers."a.b"]' } }, /can't name the provider "a\.b"/],
    [[], { files: { [CONFIG]: "openai_base_url = " } }, /config\.toml is not valid TOML/],
    [[], { files: { "etc/codex/managed_config.toml": withUrl(OWN) } }, /managed_config\.toml sets openai_base_url/],
    [[], { files: { "etc/codex/requirements.toml": "allowed_model_providers = []" } }, /sets allowed_model_providers/],
    [[], { ...SIGNED_IN, files: { [CONFIG]: `chatgpt_base_url = "${OWN}"` } }, /Set openai_base_url too/],
    [["--remote=ws://server.example"], {}, /With "--remote"/],
    [["agents"], {}, /With "agents"/],
  ])("is refused with %j and %j", async (flags, setup, reason) => {
    await expect(pointCodex(flags, setup)).rejects.toThrow(reason);
  });
});

describe.runIf(process.platform === "linux")("opencode", () => {
  const MODELS = {
    "opencode/free": { npm: "@ai-sdk/openai-compatible", url: OTHER },
    "anthropic/sonnet": { npm: "@ai-sdk/anthropic", url: "" },
    "openai/gpt": { npm: "@ai-sdk/openai", url: "" },
  };
  const COHERE = { "cohere/command": { npm: "@ai-sdk/cohere", url: "" } };

  function pointOpencode(flags: string[], { env = {}, files = {}, config = {}, imposed = {}, models = {} } = {}) {
    const listing = Object.entries({ ...MODELS, ...models }).map(
      ([name, api]) => `${name}\n${JSON.stringify({ api }, null, 2)}`,
    );
    const opencode = fakeProgram(`
      const content = JSON.parse(process.env.OPENCODE_CONFIG_CONTENT ?? "{}");
      const config = JSON.stringify({ ...${JSON.stringify(config)}, ...content, ...${JSON.stringify(imposed)} });
      console.log(process.argv[2] === "models" ? ${JSON.stringify(listing.join("\n"))} : config);`);
    return point(["{root}/opencode", ...flags], { env, files: { opencode, ...files } });
  }
  const contentOf = ({ env }) => JSON.parse(env.OPENCODE_CONFIG_CONTENT);

  it("gets a gateway for each provider that tamis can take, and the others are off", async () => {
    const config = { provider: { openai: { options: { baseURL: OWN } } } };
    const env = { OPENCODE_CONFIG_CONTENT: '{"username": "ann"}' };
    const launch = await pointOpencode(["-m", "openai/gpt"], { env, config, models: COHERE });
    expect(contentOf(launch)).toEqual({
      username: "ann",
      share: "disabled",
      enabled_providers: ["opencode", "anthropic", "openai"],
      provider: {
        opencode: { whitelist: ["free"], options: { baseURL: gatewayTo(OTHER) } },
        anthropic: { whitelist: ["sonnet"], options: { baseURL: gatewayTo("https://api.anthropic.com/v1") } },
        openai: { whitelist: ["gpt"], options: { baseURL: gatewayTo(OWN) } },
      },
    });
    expect(launch.warnings).toEqual([expect.stringMatching(/are off.*: cohere\.$/)]);
  });

  it("has the base URL of a variable as its upstream", async () => {
    const { provider } = contentOf(await pointOpencode([], { env: { OPENAI_BASE_URL: OWN } }));
    expect(provider.openai.options.baseURL).toBe(gatewayTo(OWN));
  });

  it("stays with the provider of its settings when no model is chosen", async () => {
    const launch = await pointOpencode([], { config: { provider: { openai: {} } } });
    expect(contentOf(launch).enabled_providers).toEqual(["openai"]);
  });

  const RECENT = {
    "home/.local/state/opencode/model.json": { recent: [{ providerID: "cohere", modelID: "command" }] },
  };
  const OAUTH = { "home/.local/share/opencode/auth.json": { openai: { type: "oauth" } } };

  it.each([
    [["run", "--model=cohere/command"], { models: COHERE }, /Its model cohere\/command has a protocol/],
    [[], { models: COHERE, files: RECENT }, /Its model cohere\/command has a protocol/],
    [[], { models: COHERE }, /It may choose the provider cohere/],
    [[], { config: { model: "openai/gpt" }, files: OAUTH }, /Its model openai\/gpt has a protocol or a sign-in/],
    [["-m", "openai/none"], {}, /openai\/none is not in "opencode models"/],
    [[], { imposed: { provider: { openai: { options: { baseURL: OWN } } } } }, /administrator's settings override/],
    [[], { files: { opencode: fakeProgram("process.exit(3)") } }, /"opencode debug config" ended with status 3/],
    [["run", "--attach", OWN], {}, /With "--attach"/],
  ])("is refused with %j (case %#)", async (flags, setup, reason) => {
    await expect(pointOpencode(flags, setup)).rejects.toThrow(reason);
  });
});

describe("Gemini CLI", () => {
  const signIn = (selectedType: string) => ({ security: { auth: { selectedType } } });
  const USER = { "home/.gemini/settings.json": `// Mine\n${JSON.stringify(signIn("gemini-api-key"))}` };

  it("with an API key has the user's base URL as its upstream", async () => {
    const files = { ...USER, "project/.env": `GOOGLE_GEMINI_BASE_URL=${OTHER}` };
    const { env } = await point(["npx", "@google/gemini-cli"], { env: { GOOGLE_GEMINI_BASE_URL: OWN }, files });
    expect(env.GOOGLE_GEMINI_BASE_URL).toBe(gatewayTo(OWN));
  });

  it.each([
    [[], {}, /no sign-in yet.*"selectedType":"gemini-api-key"/],
    [[], { "project/.gemini/settings.json": signIn("gemini-api-key") }, /no sign-in yet/],
    [
      [],
      { ...USER, "project/.gemini/settings.json": signIn("vertex-ai") },
      /project.* chooses the sign-in "vertex-ai"/,
    ],
    [
      [],
      { ...USER, "home/.gemini/.env": `export GOOGLE_GEMINI_BASE_URL="${OWN}"` },
      /\.env sets GOOGLE_GEMINI_BASE_URL/,
    ],
    [[], { ...USER, "project/.gemini/settings.json": { tools: { sandbox: "docker" } } }, /sandbox is a container/],
    [["--acp"], USER, /an editor chooses/],
  ])("is refused with %j and %j", async (args, files, reason) => {
    await expect(point(["gemini", ...args], { files })).rejects.toThrow(reason);
  });
});
