import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, it, onTestFinished } from "vitest";
import { createFetch } from "../src/entries/fetch.ts";
import { createProtector } from "../src/entries/index.ts";
import { prepareFile } from "../src/entries/node.ts";
import { Audit } from "../src/pipeline/audit.ts";
import { conversation, message, text } from "./mcp/conversation.ts";
import { openChat, post, scripted, VARIANTS } from "./providers/chats.ts";
import { createProvider } from "./providers/provider.ts";
import { CLI, folder, tamis } from "./support/cli.ts";

const ANN = "ann@fakecorp.com";
const PASSWORD = ["fake", "Pw4", "Zq81x"].join("-");
const NONE = { hidden: {}, restored: {}, cut: {}, stopped: {}, refused: {} };
const linesOf = (cwd) =>
  fs
    .readFileSync(join(cwd, "audit.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const pseudonymizer = () => createProtector({ mode: "pseudonymize" });
const fails = () => Promise.reject(new Error(ANN));

describe("the command", () => {
  const people = JSON.stringify(
    Array.from({ length: 200 }, (_, n) => ({ email: `p${n}@fakecorp.com`, last_name: "Zorvath" })),
  );
  const AUDIT = ["--audit", "audit.jsonl"];

  it("appends one line for each run, which holds no value", () => {
    const cwd = folder({ "zorvath.json": people, "a.txt": `Write to ${ANN}.\n`, "bad.json": `{"to":"${ANN}"` });
    tamis(["zorvath.json", "--pseudonymize", "--vault", "v", "--user", "u1", "--budget", "200", ...AUDIT], { cwd });
    tamis(["--from", "text", "--mask", ...AUDIT], { cwd, input: `${ANN}\n`.repeat(20_000) });
    tamis(["a.txt", "zorvath.json", "--mask", ...AUDIT], { cwd });
    expect(tamis(["bad.json", "--mask", ...AUDIT], { cwd }).status).toBe(1);
    const common = {
      ...NONE,
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      frontEnd: "tamis",
      direction: "out",
      policy: expect.any(String),
    };
    const lines = linesOf(cwd);
    expect(lines).toEqual([
      {
        ...common,
        user: "u1",
        files: ["***.json"],
        hidden: { email: 200, name: 200 },
        cut: expect.objectContaining({ items: expect.any(Number) }),
      },
      { ...common, files: ["-"], hidden: { email: 20_000 } },
      { ...common, files: ["a.txt", "***.json"], hidden: { email: 201, name: 201 } },
      { ...common, files: ["bad.json"], refused: { runs: 1 } },
    ]);
    expect(new Set(lines.map(({ policy }) => policy)).size).toBe(2);
    expect(fs.statSync(join(cwd, "audit.jsonl")).mode & 0o777).toBe(0o600);
  });

  it.each([[["a.txt"]], [["a.txt", "-o", "out.txt"]], [["a.txt", "b.txt", "-o", "out/"]]])(
    "writes nothing for %j if the line can't be written",
    (args) => {
      const cwd = folder({ "a.txt": "a\n", "b.txt": "b\n" });
      const { status, stdout, stderr } = tamis([...args, "--mask", "--audit", "/dev/full"], { cwd });
      expect([status, stdout, fs.readdirSync(cwd)]).toEqual([1, "", ["a.txt", "b.txt"]]);
      expect(stderr).toContain("/dev/full");
    },
  );

  it("masks a path even without protection, and takes no dash for a file", () => {
    const cwd = folder({ [ANN]: "1", "a.txt": "2" });
    tamis([ANN, ...AUDIT], { cwd });
    tamis([ANN, "a.txt", ...AUDIT], { cwd });
    expect(linesOf(cwd).map(({ files }) => files)).toEqual([["***"], ["***", "a.txt"]]);
    expect(tamis(["a.txt", "--audit", "-"], { cwd })).toMatchObject({ status: 1, stdout: "" });
  });

  it("records what restore gave back", () => {
    const cwd = folder({ "a.txt": ANN });
    tamis(["a.txt", "--pseudonymize", "--vault", "v"], { cwd });
    expect(tamis(["restore", "--vault", "v", ...AUDIT], { cwd, input: "EMAIL_1 EMAIL_2" }).stdout).toBe(
      `${ANN} EMAIL_2`,
    );
    expect(linesOf(cwd)).toMatchObject([
      { frontEnd: "tamis restore", direction: "back", files: ["-"], restored: { email: 1 } },
    ]);
  });

  it("names the user of a gateway's request", async () => {
    const cwd = folder();
    const { url, close } = await createProvider(scripted()).listen();
    const gateway = spawn(process.execPath, [CLI, "gateway", "--upstream", `${url}/v1`, "--mask", ...AUDIT], { cwd });
    onTestFinished(() => void [gateway.kill(), close()]);
    const baseUrl = String((await once(gateway.stdout, "data"))[0]).trim();
    const body = JSON.stringify({ messages: [{ role: "user", content: ANN }] });
    await fetch(`${baseUrl}/chat/completions?key=${PASSWORD}`, {
      method: "POST",
      body,
      headers: { "tamis-user": "u2" },
    });
    expect(linesOf(cwd)).toMatchObject([
      { frontEnd: "tamis gateway", user: "u2", endpoint: "POST /v1/chat/completions", hidden: { email: 1 } },
    ]);
  });
});

it("an endless input has a record before its first output, and one at its end", async () => {
  const [input, output, records] = [new PassThrough(), new PassThrough(), []];
  const run = prepareFile(input, output, {
    from: "text",
    protector: pseudonymizer(),
    onAudit: (record) => records.push(record),
  });
  input.write(`${ANN}\n`);
  await once(output, "data");
  expect(records).toMatchObject([{ unfinished: true, hidden: { email: 1 } }]);
  input.end(`${ANN}\n`);
  await run;
  expect(records.map(({ unfinished, hidden }) => [unfinished, hidden.email])).toEqual([
    [true, 1],
    [undefined, 2],
  ]);
});

it("a policy's hash follows its settings, and not their order or the key", async () => {
  const hashOf = async (protect, options = {}) => {
    const records = [];
    await new Audit((record) => records.push(record), "", { protector: createProtector(protect), ...options }).record(
      {},
    );
    return records[0].policy;
  };
  const plain = await hashOf({ mode: "encrypt", thorough: true, key: "a".repeat(32) });
  expect(await hashOf({ thorough: true, keyed: false, mode: "encrypt", key: "b".repeat(32) })).toBe(plain);
  const replacing = (value) => ({ rules: [{ op: "replace", matcher: "$.a", value }] });
  const others = [{}, { patterns: { a: /x/ } }, { patterns: { a: /y/ } }].map((protect) => hashOf(protect));
  others.push(...[{ budget: 9 }, replacing({ on: false }), replacing({})].map((options) => hashOf({}, options)));
  expect(new Set([plain, ...(await Promise.all(others))]).size).toBe(7);
});

describe("createFetch", () => {
  it.each(VARIANTS)("records each request, and each reply that is restored or stopped: %j", async (variant) => {
    const records = [];
    const write = { name: "write", args: { text: "password = ***" } };
    const model = scripted(
      { calls: [{ name: "read", args: { of: "EMAIL_1" } }] },
      { calls: [write] },
      { text: "EMAIL_1, EMAIL_1 and EMAIL_9" },
    );
    const options = { protector: pseudonymizer(), budget: 100, retries: 1, fetch: createProvider(model).fetch };
    const fetch = createFetch({ ...options, onAudit: (record) => records.push(record) });
    const read = () => `password = ${PASSWORD}\n${"and a long tale ".repeat(200)}`;
    await openChat(variant, fetch.forUser("u"), { tools: { read, write: String } }).say(ANN);
    expect(records).toMatchObject([
      { ...NONE, direction: "out", user: "u", frontEnd: "createFetch", hidden: { email: 1 } },
      { ...NONE, direction: "back", restored: { email: 1 } },
      { ...NONE, direction: "out", hidden: { secret: 1 }, cut: { results: 1 } },
      { ...NONE, direction: "out" },
      { ...NONE, direction: "back", restored: { email: 1 }, stopped: { calls: 1 } },
    ]);
    expect(JSON.stringify(records)).not.toMatch(/fakecorp|Pw4/);
  });

  it("keeps the counts of requests apart that are under way at once", async () => {
    const records = [];
    const fetch = createFetch({
      protector: pseudonymizer(),
      fetch: createProvider(scripted()).fetch,
      onAudit: (record) => records.push(record),
    });
    const ask = (content) => post(fetch, "chat/completions", { messages: [{ role: "user", content }] });
    await Promise.all([ask(ANN), ask("203.0.113.9"), post(fetch, `files/${ANN}`, "x")]);
    expect(records.map(({ endpoint, hidden, refused }) => JSON.stringify([endpoint, hidden, refused])).sort()).toEqual([
      '["POST /v1/chat/completions",{"email":1},{}]',
      '["POST /v1/chat/completions",{"ip":1},{}]',
      '["POST /v1/files/***",{},{"requests":1}]',
    ]);
  });

  it("sends nothing without its record, and has the client try again", async () => {
    const provider = createProvider(scripted());
    const fetch = createFetch({ fetch: provider.fetch, onAudit: fails, onWarning() {} });
    for (const path of ["chat/completions", "files"]) {
      const response = await post(fetch, path, { messages: [] });
      expect([response.status, await response.text()]).toEqual([503, expect.not.stringContaining(ANN)]);
    }
    expect(provider.requests).toEqual([]);
  });
});

describe("the MCP proxy", () => {
  it("records each result, and each call that is restored or stopped", async () => {
    const records = [];
    const { call, sent, ask } = conversation({ audit: new Audit((record) => records.push(record), "tamis mcp", {}) });
    await call({ content: [text(`${ANN}\npassword = ${PASSWORD}`)] }, "read");
    await sent("tools/call", { name: "mail", arguments: { to: "EMAIL_1" } });
    await ask("tools/call", { name: "write", arguments: { text: "password = ***" } });
    expect(records).toMatchObject([
      { ...NONE, direction: "out", endpoint: "tools/call read", hidden: { email: 1, secret: 1 } },
      { ...NONE, direction: "back", endpoint: "tools/call mail", restored: { email: 1 } },
      { ...NONE, direction: "back", endpoint: "tools/call write", stopped: { calls: 1 } },
    ]);
  });

  it("withholds a result and a restored call without their records", async () => {
    const { call, client } = conversation({ audit: new Audit(fails, "tamis mcp", {}) });
    expect(await call({ content: [text(`plans of ${ANN}`)] })).toEqual({
      isError: true,
      content: [{ type: "text", text: expect.stringMatching(/^tamis withheld/) }],
    });
    const params = { name: "mail", arguments: { to: "EMAIL_1" } };
    expect((await client(message({ id: 1, method: "tools/call", params }))).toServer).toEqual([]);
  });
});
