import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { json, text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { CLI, folder } from "../support/cli.ts";

const NO_REQUEST = "THE PROGRAM MADE NO REQUEST THROUGH TAMIS";

/** `ask(text)` sends a message to the model and prints the reply. */
const ASK = `
  const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
  async function ask(content, ...more) {
    const messages = [{ role: "user", content }, ...more];
    const response = await post(process.env.OPENAI_BASE_URL + "/chat/completions", { model: "m", messages });
    console.log((await response.json()).choices?.[0].message.content ?? response.status);
  }`;

/** A home folder, a project, and a provider that repeats the first message. Every base URL names that provider. */
async function setUp() {
  const seen: { url: string; messages?: { content: string }[] }[] = [];
  const server = createServer(async (request, response) => {
    const body = request.method === "POST" ? await json(request) : {};
    seen.push({ url: request.url, ...body });
    const message = { role: "assistant", content: body.messages?.[0].content };
    response.setHeader("content-type", "application/json").end(JSON.stringify({ choices: [{ index: 0, message }] }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const [home, project] = [folder(), folder()];
  const urls = { OPENAI_BASE_URL: `${origin}/v1`, ANTHROPIC_BASE_URL: origin, GOOGLE_GEMINI_BASE_URL: origin };
  const baseEnv = { PATH: process.env.PATH, HOME: home, NODE_DISABLE_COMPILE_CACHE: "1", ...urls };

  function start(args: string[], { env = {}, cwd = project } = {}) {
    const child = spawn(process.execPath, [CLI, "run", ...args], { cwd, env: { ...baseEnv, ...env } });
    let stdout = "";
    child.stdout.on("data", (chunk) => {
      stdout += chunk;
    });
    const ended = Promise.all([text(child.stderr), once(child, "close")]);
    return { child, result: ended.then(([stderr, [status]]) => ({ status, stdout, stderr })) };
  }
  const node = (source: string): string[] => ["--", process.execPath, "--input-type=module", "-e", `${ASK}\n${source}`];
  const run = (source: string, flags: string[] = [], options = {}) =>
    start([...flags, ...node(source)], options).result;
  return { seen, origin, home, project, baseEnv, start, node, run };
}

const vaultIn = (stderr: string): string => /^Vault: (.*)/m.exec(stderr)?.[1] as string;

describe("requests", () => {
  it("are pseudonymized by default, and go to the base URL that the user had set", async () => {
    const { run, seen } = await setUp();
    const { status, stdout, stderr } = await run('await ask("Write to ann@fakecorp.com")');
    expect([status, stdout]).toEqual([0, "Write to ann@fakecorp.com\n"]);
    expect(seen).toMatchObject([{ url: "/v1/chat/completions", messages: [{ content: "Write to EMAIL_1" }] }]);
    expect(stderr).toMatch(/^tamis run\n +Requests +1\n[\s\S]*Hidden: 1 email\n/);
    expect(stderr).not.toContain(NO_REQUEST);
  });

  it.each([[["--mask"]], [["--rules", "rules.json"]]])("keep the mode of %j, which needs no vault", async (flags) => {
    const { run, seen, project, home } = await setUp();
    fs.writeFileSync(join(project, "rules.json"), '{"rules": [], "protect": {"mode": "mask"}}');
    await run('await ask("Write to ann@fakecorp.com")', flags);
    expect(seen[0].messages?.[0].content).toBe("Write to ***");
    expect(fs.readdirSync(home)).toEqual([]);
  });

  it("all go to --upstream", async () => {
    const { run, seen, origin } = await setUp();
    const { stdout } = await run(
      'await ask("Hi"); console.log(process.env.OPENAI_BASE_URL === process.env.ANTHROPIC_BASE_URL)',
      ["--upstream", `${origin}/other`],
    );
    expect([stdout, seen[0].url]).toEqual(["Hi\ntrue\n", "/other/chat/completions"]);
  });

  it("go by way of the user's proxy only after they are protected", async () => {
    const { run, seen, origin } = await setUp();
    const upstream = origin.replace("127.0.0.1", "localhost");
    const env = { HTTP_PROXY: origin, NODE_USE_ENV_PROXY: "1", OPENAI_BASE_URL: upstream };
    const { stdout } = await run('await ask("ann@fakecorp.com")', [], { env });
    expect(stdout).toBe("ann@fakecorp.com\n");
    expect(seen).toMatchObject([{ url: `${upstream}/chat/completions`, messages: [{ content: "EMAIL_1" }] }]);
  });

  it("count whole in the summary's saving", async () => {
    const { run, project } = await setUp();
    const { stderr } = await run(
      `const call = { id: "1", type: "function", function: { name: "log", arguments: "{}" } };
      const log = Array.from({ length: 400 }, (_, index) => "step " + index + " is done").join("\\n");
      await ask(log, { role: "assistant", tool_calls: [call] }, { role: "tool", tool_call_id: "1", content: log });`,
      ["--budget", "200", "--report", "report.json"],
    );
    const { tokens, requests } = JSON.parse(fs.readFileSync(join(project, "report.json"), "utf8"));
    const percent = Number(/Tokens saved .* ([\d.]+)%/.exec(stderr)?.[1]);
    expect(tokens.saved / tokens.input).toBeGreaterThan(0.85);
    expect(percent).toBeGreaterThan(40);
    expect(percent).toBeLessThan(50);
    expect(requests.total).toBe(1);
  });

  it("are missed loudly, if the program asked no model", async () => {
    const { run } = await setUp();
    const { status, stderr } = await run('await fetch(process.env.OPENAI_BASE_URL + "/models")');
    expect(status).toBe(0);
    expect(stderr).toContain(NO_REQUEST);
  });
});

describe("the vault", () => {
  it("is private, and gives a value its old pseudonym in a later run anywhere in the repository", async () => {
    const { run, seen, home, project, baseEnv } = await setUp();
    const worktree = join(folder(), "tree");
    const git = (...args: string[]) => execFileSync("git", args, { cwd: project, env: baseEnv, stdio: "ignore" });
    git("init");
    git("-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "--allow-empty", "-m", "First");
    git("worktree", "add", worktree);
    fs.mkdirSync(join(worktree, "src"));

    const vault = vaultIn((await run('await ask("ann@fakecorp.com")')).stderr);
    await run('await ask("bob@fakecorp.com, ann@fakecorp.com")', [], { cwd: join(worktree, "src") });
    await run('await ask("bob@fakecorp.com")', [], { cwd: folder() });
    expect(seen.map(({ messages }) => messages?.[0].content)).toEqual(["EMAIL_1", "EMAIL_2, EMAIL_1", "EMAIL_1"]);
    expect(dirname(vault)).toBe(join(home, ".local/state/tamis/vaults"));
    expect([vault, dirname(vault)].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
    expect(fs.readdirSync(project)).toEqual([".git"]);
  });

  it("is under XDG_STATE_HOME, and encrypted with a key that the program doesn't get", async () => {
    const { run } = await setUp();
    const env = { XDG_STATE_HOME: folder(), TAMIS_KEY: "0f".repeat(32) };
    const { stdout, stderr } = await run('await ask("ann@fakecorp.com " + process.env.TAMIS_KEY)', [], { env });
    expect(stdout).toBe("ann@fakecorp.com undefined\n");
    expect(dirname(vaultIn(stderr))).toBe(join(env.XDG_STATE_HOME, "tamis/vaults"));
    expect(fs.readFileSync(vaultIn(stderr), "utf8")).not.toContain("fakecorp");
  });

  it("is the one that --vault names", async () => {
    const { run, home, project } = await setUp();
    await run('await ask("ann@fakecorp.com")', ["--vault", "own.vault"]);
    expect([fs.readdirSync(home), fs.readdirSync(project)]).toEqual([[], ["own.vault"]]);
  });
});

describe("the program", () => {
  it("has the input, the output and its own arguments, and gives its status", async () => {
    const { start } = await setUp();
    const { child, result } = start(["--", "sh", "-c", 'cat; echo "$@"; exit 7', "sh", "--mask", "--", "-v"]);
    child.stdin.end("in\n");
    expect(await result).toMatchObject({ status: 7, stdout: "in\n--mask -- -v\n" });
  });

  it("gives the status that a shell would, if a signal ends it", async () => {
    const { run } = await setUp();
    expect((await run('process.kill(process.pid, "SIGKILL")')).status).toBe(137);
  });

  it.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const)(
    "gets %s, and can still ask its model",
    async (signal) => {
      const { start, node } = await setUp();
      const { child, result } = start(
        node(`process.on("${signal}", async () => { await ask("Bye"); process.exit(5); });
        console.log("Ready"); process.stdin.resume();`),
      );
      await once(child.stdout, "data");
      child.kill(signal);
      expect(await result).toMatchObject({
        status: 5,
        stdout: "Ready\nBye\n",
        stderr: expect.stringMatching(/Requests +1/),
      });
    },
  );

  it("has nothing printed over its screen, and the warnings come once after it", async () => {
    const { run } = await setUp();
    const { stderr } = await run(`
      for (const _ of [1, 2]) await post(process.env.OPENAI_BASE_URL + "/unknown", { text: "Hi" });
      console.error("The end");`);
    expect(stderr).toMatch(/^The end\nwarning: .*\/unknown.*\ntamis run\n/);
  });

  const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

  it.runIf(hasScript)("has the terminal, and gets one Ctrl-C once", async () => {
    const { project, baseEnv } = await setUp();
    fs.writeFileSync(
      join(project, "program.mjs"),
      `${ASK}
      let interrupts = 0;
      process.on("SIGINT", async () => {
        interrupts++;
        // tamis has handled the signal by the time that it answers.
        await ask("Hi");
        console.log("Interrupts: " + interrupts);
        process.exit(3);
      });
      process.stdin.resume();
      console.log("Terminal: " + [process.stdin.isTTY, process.stdout.isTTY, process.stderr.isTTY]);`,
    );
    const command = `exec "${process.execPath}" "${CLI}" run -- "${process.execPath}" program.mjs`;
    const terminal = spawn("script", ["-qec", command, "/dev/null"], { cwd: project, env: baseEnv });
    let screen = "";
    terminal.stdout.on("data", (chunk) => {
      const wasReady = screen.includes("Terminal:");
      screen += chunk;
      if (!wasReady && screen.includes("Terminal:")) terminal.stdin.write("\x03");
    });
    expect((await once(terminal, "close"))[0]).toBe(3);
    expect(screen).toMatch(/^Terminal: true,true,true\r\n[\s\S]*Interrupts: 1\r\ntamis run/);
  });
});

it.each([
  [[], {}, /Name a program after "--"/],
  [["--", "./missing"], {}, /Can't start \.\/missing: there is no such command\./],
  [["--", "./gemini"], {}, /can't stand before Gemini CLI, and has not started it\. It has no sign-in yet/],
  [["--", "./codex", "--cloud"], {}, /can't stand before Codex, and has not started it/],
  [["--port", "8787", "--", "./any"], {}, /--port needs --upstream/],
  [["--retries", "-1", "--", "./any"], {}, /--retries.*whole number/],
  [["--", "./any"], { OPENAI_BASE_URL: "fake-key" }, /^error: OPENAI_BASE_URL must be the provider's base URL/],
  [["--", "./any"], { ANTHROPIC_BASE_URL: "http://a:fake-key@127.0.0.1" }, /ANTHROPIC_BASE_URL can't hold credentials/],
])("refuses %j with %j, and starts nothing", async (args, env, reason) => {
  const { start, project } = await setUp();
  for (const name of ["gemini", "codex", "any"]) {
    fs.writeFileSync(join(project, name), "#!/bin/sh\necho Started\n", { mode: 0o755 });
  }
  const { status, stdout, stderr } = await start(args, { env }).result;
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(reason);
  expect(stderr).not.toMatch(/fake-key|NO REQUEST/);
});
