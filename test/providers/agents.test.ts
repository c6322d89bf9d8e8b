// What coding agents put into their requests.
import { brotliCompressSync, constants, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { serveGateway } from "../../src/node/gateway.ts";
import { fetchUpstream } from "../../src/node/gateway-upstream.ts";
import { Users } from "../../src/providers/users.ts";
import { openChat, post, scripted, VARIANTS } from "./chats.ts";
import { createProvider } from "./provider.ts";

const ANN = "ann@example.com";
const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
beforeEach(() => void warn.mockClear());

function start(options = { protector: createProtector({ mode: "pseudonymize" }) }) {
  const provider = createProvider(scripted());
  return { fetch: createFetch({ ...options, fetch: provider.fetch }), requests: provider.requests };
}

function usersOf(provider, options = {}) {
  const protector = createProtector({ mode: "pseudonymize" });
  const load = async () => countTokens;
  return new Users({ rules: [], protector, restores: true, fetch: provider.fetch, load, warn() {}, ...options });
}

describe("a PDF", () => {
  const data = Buffer.from(`%PDF-1.7 ${ANN}`).toString("base64");
  const file_data = `data:application/pdf;base64,${data}`;
  const cache_control = { type: "ephemeral" };
  const document = {
    type: "document",
    title: "a.pdf",
    source: { type: "base64", media_type: "application/pdf", data },
    cache_control,
  };
  const user = (...content) => ({ role: "user", content });
  const toolUse = { role: "assistant", content: [{ type: "tool_use", id: "call_1", name: "read", input: {} }] };
  const toolResult = (content) => ({ type: "tool_result", tool_use_id: "call_1", content });
  const call = { type: "function_call", call_id: "call_1", name: "read", arguments: "{}" };
  const output = (output) => ({ type: "function_call_output", call_id: "call_1", output });
  const toolCall = { role: "assistant", tool_calls: [{ id: "call_1", function: { name: "read", arguments: "{}" } }] };
  const tool = (content) => ({ role: "tool", tool_call_id: "call_1", content });
  const inputFile = { type: "input_file", filename: "a.pdf", file_data };
  const file = { type: "file", file: { file_data } };

  it.each([
    ["messages", "messages", [toolUse, user(toolResult([{ type: "text", text: ANN }, document]))]],
    ["messages", "messages", [toolUse, user(toolResult(ANN), document)]],
    ["messages/count_tokens", "messages", [toolUse, user(toolResult(ANN)), user(document)]],
    ["responses", "input", [call, output([{ type: "input_text", text: ANN }, inputFile])]],
    ["responses/compact", "input", [call, output(ANN), user({ type: "input_image", image_url: file_data })]],
    ["chat/completions", "messages", [toolCall, tool([{ type: "text", text: ANN }, file])]],
    ["chat/completions", "messages", [toolCall, tool(ANN), user({ type: "text", text: "From the tool:" }, file)]],
  ])("from a tool becomes a note in %s, and counts once (%#)", async (path, key, history) => {
    const { fetch, requests } = start();
    const later = [...history, { role: "assistant", content: "Read." }, { role: "user", content: "Sum it up." }];
    for (const entries of [history, later]) expect((await post(fetch, path, { [key]: entries })).status).toBe(200);
    const [first, second] = requests;
    expect(first.text).toMatch(/EMAIL_1.*"type":"(?:input_)?text","text":"\[tamis withheld .*application\/pdf/);
    expect(first.text).not.toContain(data);
    expect(first.text.includes("ephemeral")).toBe(path.startsWith("messages"));
    expect(second.body[key].slice(0, history.length)).toEqual(first.body[key]);
    expect([warn.mock.calls.length, fetch.report().results.withheld]).toEqual([1, 1]);
  });

  it("from the user is refused, and passes where nothing is protected", async () => {
    const messages = [toolUse, user(toolResult("ok")), { role: "assistant", content: "Read." }, user(document)];
    expect((await post(start().fetch, "messages", { messages })).status).toBe(400);
    const { fetch, requests } = start({ budget: 200 });
    await post(fetch, "messages", { messages: [toolUse, user(toolResult([document]))] });
    expect(requests[0].text).toContain(data);
  });
});

describe("the working folder and the git remote", () => {
  const remote = `https://${["fake", "token"].join("-")}@git.example.com/acme/shop.git`;
  const turn = (folder, origin) =>
    JSON.stringify({
      turn_id: "t1",
      workspaces: { [folder]: { associated_remote_urls: { origin }, has_changes: true } },
    });

  it.each([
    ["x-turn-metadata", turn("/home/ann/shop", remote), turn("***", "***")],
    ["x-turn-metadata", turn("/odd/place", "https://example.com/acme/shop"), turn("***", "***")],
    ["x-turn-metadata", turn("C:\\Users\\ann\\shop", "git@example.com:acme/shop"), turn("***", "***")],
    ["x-context", '{"/tmp/a":1,"/tmp/b":2,"n":"\\u4e2d"}', '{"***":1,"*** 2":2,"n":"\\u4e2d"}'],
    ["x-agent-directory", "/odd/place", "***"],
    ["x-agent", encodeURIComponent("/Users/ann/shop"), "***"],
    ["x-agent", encodeURIComponent(turn("/odd", remote)), "***"],
    ["x-agent", `v=1; at=/Users/Ann Lee/shop; from=${remote}`, "v=1; at=***; from=***"],
    ["x-agent", "ssh://example.com/shop file:///odd/place", "*** ***"],
    ["x-agent", "https://github.com/acme/shop", "***"],
  ])("are masked in %s: %s", async (name, value, masked) => {
    const { fetch, requests } = start();
    const headers = { [name]: value };
    await post(fetch, "responses", { input: "Hi", client_metadata: headers, metadata: headers }, { headers });
    await fetch(new Request("http://127.0.0.1/v1/models", { headers }));
    expect(requests.map((request) => request.headers.get(name))).toEqual([masked, masked]);
    expect(requests[0].body).toEqual({
      input: "Hi",
      client_metadata: { [name]: masked },
      metadata: { [name]: masked },
    });
  });

  it("leave credentials and other headers as they are", async () => {
    const headers = {
      authorization: "Bearer /home/fake+key",
      "x-api-key": "/tmp/fake",
      "api-key": "C:/fake",
      "openai-project": "proj_fake",
      "user-agent": "agent/1.2 (Linux 6.1; x86_64) ai-sdk/provider-utils/4 runtime/node.js/26",
      "http-referer": "https://example.com/app/",
      "x-forwarded-prefix": "/v1",
      "x-metadata": '{ "turn": 1.0, "share": "50%" }',
      accept: "*/*",
    };
    const { fetch, requests } = start();
    await post(fetch, "responses", { input: "Hi" }, { headers });
    expect(Object.fromEntries(requests[0].headers)).toMatchObject(headers);
  });
});

describe.each(["createFetch", "the gateway"])("a compressed body, through %s,", (frontEnd) => {
  const quickBrotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
  const ENCODINGS = Object.entries({ zstd: zstdCompressSync, br: quickBrotli, gzip: gzipSync, deflate: deflateSync });

  async function open() {
    if (frontEnd === "createFetch") return { ...start(), base: "http://127.0.0.1" };
    const provider = createProvider(scripted());
    const gateway = await serveGateway(usersOf(provider), new URL("http://127.0.0.1"), 0);
    onTestFinished(gateway.close);
    return { fetch, requests: provider.requests, base: gateway.baseUrl };
  }

  it.each(ENCODINGS)("is read in %s, unless it is too large or broken", async (encoding, compress) => {
    const { fetch, requests, base } = await open();
    const send = async (body) =>
      (await fetch(`${base}/responses`, { method: "POST", body, headers: { "content-encoding": encoding } })).text();
    const body = compress(JSON.stringify({ input: ANN }));
    await send(body);
    expect(await send(compress(Buffer.alloc(65 << 20, " ")))).toContain("over 64 MB");
    expect(await send(body.subarray(0, 12))).toContain("tamis_refused");
    expect(requests.map(({ text, headers }) => [text, headers.get("content-encoding")])).toEqual([
      ['{"input":"EMAIL_1"}', null],
    ]);
  });
});

it.each(VARIANTS)("the gateway lets a model try again, and counts that: $style, streamed: $stream", async (variant) => {
  const write = (content) => ({ calls: [{ name: "write", args: { content } }] });
  const upstream = await createProvider(scripted(write("password: ***"), write("fine"))).listen();
  const users = usersOf({ fetch: fetchUpstream }, { retries: 2 });
  const gateway = await serveGateway(users, new URL(upstream.url), 0);
  onTestFinished(gateway.close);
  onTestFinished(upstream.close);
  const tools = { write: vi.fn(() => "ok") };
  await openChat(variant, fetch, { url: gateway.baseUrl, tools }).say("password: fake-Pw-81kq");
  expect(tools.write.mock.calls).toEqual([[{ content: "fine" }]]);
  expect(users.requests()).toMatchObject({ total: 2, retries: 1 });
  expect(users.requests().tokens.saved).toBeLessThan(0);
});

it("the totals of requests count prompts and history each time, as they came and as they went", async () => {
  const rows = JSON.stringify(Array.from({ length: 200 }, (_, n) => ({ n, email: `u${n}@example.com` })));
  const tokensIn = ({ text }) => {
    let tokens = 0;
    JSON.parse(text, function (key, value) {
      tokens += (Array.isArray(this) ? 0 : countTokens(key)) + (typeof value === "string" ? countTokens(value) : 0);
      return value;
    });
    return tokens;
  };
  const run = async (fetchOf) => {
    const provider = createProvider(scripted({ calls: [{ name: "rows", args: {} }] }));
    const chat = openChat({ style: "messages" }, fetchOf(provider), {
      system: "Be brief. ".repeat(300),
      tools: { rows: () => rows },
    });
    for (const text of ["List them", "Again"]) await chat.say(text);
    return provider.requests.reduce((sum, request) => sum + tokensIn(request), 0);
  };
  let users: Users;
  const input = await run((provider) => provider.fetch);
  const output = await run((provider) => {
    users = usersOf(provider, { budget: 200 });
    return users.fetchFor(undefined, () => undefined);
  });
  expect(output).toBeLessThan(input);
  expect(users.requests()).toEqual({
    total: 3,
    refused: 0,
    retries: 0,
    tokens: { input, output, saved: input - output },
  });
});
