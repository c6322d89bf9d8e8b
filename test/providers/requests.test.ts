import { gzipSync } from "node:zlib";
import OpenAI from "openai";
import { describe, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { countTokens, createProtector } from "../../src/entries/index.ts";
import { openChat, post, scripted, VARIANTS } from "./chats.ts";
import { createProvider } from "./provider.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const ANN = "ann@example.com";
const ROWS = JSON.stringify(
  Array.from({ length: 200 }, (_, id) => ({ id, email: `u${id}@example.com`, cost: id * 3 })),
);
const base64 = (text) => Buffer.from(text).toString("base64");
const user = (content) => ({ role: "user", content });

function start(options = {}, ...answers) {
  const provider = createProvider(scripted(...answers));
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize" }),
    fetch: provider.fetch,
    ...options,
  });
  const send = async (path, body, init?) => {
    const response = await post(fetch, path, body, init);
    expect(response.status, await response.text()).toBe(200);
    return provider.requests.at(-1).body;
  };
  return { fetch, send, requests: provider.requests };
}

/** A history whose last message is the result of a call of `rows`. */
const withResult = (content, tools = []) => ({
  tools: tools.map((name) => ({ name, input_schema: {} })),
  messages: [
    { role: "assistant", content: [{ type: "tool_use", id: "call_1", name: "rows", input: {} }] },
    user([{ type: "tool_result", tool_use_id: "call_1", content }]),
  ],
});
const resultIn = ({ messages }) => messages[1].content[0].content;

describe("a request", () => {
  it("keeps every digit, the order of keys, and __proto__", async () => {
    const { send, requests } = start();
    const text = (to) =>
      `{"seed":12345678901234567890,"logit_bias":{"9":1,"2":-1},"messages":[{"role":"user","content":"${to}"}],"__proto__":{"a":"${to}"}}`;
    await send("chat/completions", text(ANN));
    expect(requests[0].text).toBe(text("EMAIL_1"));
  });

  it("keeps a schema's names and keywords, whatever they suggest", async () => {
    const parameters = (to) => ({
      type: "object",
      properties: {
        password: { type: "string", description: "The password" },
        id: { enum: [to] },
        type: { default: to },
      },
      required: ["password"],
    });
    const body = (to) => ({
      tools: [{ type: "function", function: { name: "login", parameters: parameters(to) } }],
      messages: [],
    });
    expect(await start().send("chat/completions", body(ANN))).toEqual(body("EMAIL_1"));
  });

  it.each([
    [
      "chat/completions",
      (text) => ({
        messages: [user([{ type: "file", file: { file_data: `data:text/csv;base64,${base64(`é,${text}`)}` } }])],
      }),
    ],
    [
      "chat/completions",
      (text) => ({ messages: [user([{ type: "new_kind", deep: [{ words: text }] }])], extra: text }),
    ],
    ["messages/count_tokens?beta=true", (text) => ({ system: text, messages: [user(text)] })],
    ["responses/input_tokens", (text) => ({ input: text })],
    ["embeddings", (text) => ({ input: [text, `to ${text}`] })],
  ])("to %s is protected", async (path, body) => {
    expect(await start().send(path, body(ANN))).toEqual(body("EMAIL_1"));
  });

  it("passes images and audio", async () => {
    const content = [
      { type: "image_url", image_url: { url: `data:image/png;base64,${base64(ANN)}/4111111111111111/` } },
      { type: "input_audio", input_audio: { data: "AAAA/4111111111111111/", format: "wav" } },
    ];
    expect(await start().send("chat/completions", { messages: [user(content)] })).toEqual({
      messages: [user(content)],
    });
  });

  it("may be a Request, with a compressed body", async () => {
    const { fetch, requests } = start();
    const headers = { "content-encoding": "gzip", "content-length": "5", authorization: "Bearer k" };
    await fetch(
      new Request("http://127.0.0.1/responses", {
        method: "POST",
        headers,
        body: gzipSync(JSON.stringify({ input: ANN })),
      }),
    );
    expect(requests[0].body).toEqual({ input: "EMAIL_1" });
    expect([...requests[0].headers.keys()].filter((name) => name in headers)).toEqual(["authorization"]);
  });

  it("passes when it has no body, or when nothing has to be hidden", async () => {
    const inner = vi.fn(async () => new Response("as it is"));
    await createFetch({ protector: createProtector(), fetch: inner })("http://127.0.0.1/v1/models");
    const upload = { method: "POST", body: new FormData() };
    await createFetch({ budget: 100, fetch: inner })("http://127.0.0.1/v1/files", upload);
    expect(inner.mock.calls).toEqual([
      ["http://127.0.0.1/v1/models", undefined],
      ["http://127.0.0.1/v1/files", upload],
    ]);
  });

  it("hides a value in all its new texts, and in a later request that no longer reveals it", async () => {
    const { send } = start({ protector: createProtector({ mode: "mask" }) });
    const first = await send("messages", { system: "Ask Zorvexa", messages: [user('{"first_name":"Zorvexa"}')] });
    const second = await send("messages", { messages: [user("Thank Zorvexa")] });
    expect([first.system, second.messages[0].content]).toEqual(["Ask ***", "Thank ***"]);
  });

  it("is stable though its cache markers move", async () => {
    const { send } = start();
    const first = await send("messages", {
      messages: [user([{ type: "text", text: "ask zorvexa", cache_control: { type: "ephemeral" } }])],
    });
    const second = await send("messages", { messages: [user("ask zorvexa"), user('{"first_name":"zorvexa"}')] });
    expect([first.messages[0].content[0].text, second.messages[0].content]).toEqual(["ask zorvexa", "ask zorvexa"]);
    expect(second.messages[1].content).not.toContain("zorvexa");
  });

  it("has its ids read where they are no identifiers", async () => {
    const ids = { trace_id: "4111111111111111", session_id: ANN, end_user_id: "203.0.113.77", status: `for ${ANN}` };
    expect(await start().send("responses", ids)).toEqual({
      trace_id: ids.trace_id,
      session_id: "EMAIL_1",
      end_user_id: "IP_1",
      status: "for EMAIL_1",
    });
  });

  it.each([
    ["chat/completions", (url) => ({ messages: [user([{ type: "image_url", image_url: { url } }])] })],
    ["responses", (url) => ({ input: [user([{ type: "input_image", image_url: url }])] })],
    ["responses", (url) => ({ input: [user([{ type: "input_file", file_url: url }])] })],
    ["messages", (url) => ({ messages: [user([{ type: "document", source: { type: "url", url } }])] })],
  ])("to %s has a file read that stands in the place of an image or a link", async (path, bodyOf) => {
    const { send, fetch } = start();
    const dataUrl = (type, text) => `data:${type};base64,${base64(text)}`;
    expect(await send(path, bodyOf(dataUrl("text/plain", ANN)))).toEqual(bodyOf(dataUrl("text/plain", "EMAIL_1")));
    expect((await post(fetch, path, bodyOf(dataUrl("application/pdf", ANN)))).status).toBe(400);
  });

  it("leaves out the unread value of a key that arguments repeat, and keeps other arguments as spelt", async () => {
    const { send } = start();
    const sent = async (json) =>
      (await send("responses", { input: [{ type: "function_call", name: "f", arguments: json }] })).input[0].arguments;
    expect(await sent(`{"to": "${ANN}", "to": "me"}`)).toBe('{"to":"me"}');
    expect(await sent('{"to": "me", "1": 1.0}')).toBe('{"to": "me", "1": 1.0}');
  });

  it("is refused where a stored item from another process may use its pseudonyms for other values", async () => {
    const body = { input: [{ type: "item_reference", id: "msg_old" }, user(ANN)] };
    const statusOf = async (options) => {
      const fetch = createFetch({ protector: createProtector(options), fetch: async () => Response.json({}) });
      return (await post(fetch, "responses", body)).status;
    };
    const keyed = { keyed: true, key: "ab".repeat(32), vault: createProtector().vault };
    expect(await statusOf({ mode: "pseudonymize" })).toBe(400);
    expect(await statusOf({ mode: "pseudonymize", ...keyed })).toBe(200);
    expect(await statusOf({ mode: "mask" })).toBe(200);
  });

  it.each(["chat", "responses"])("leaves out the values that the client's parse helper adds to %s", async (api) => {
    const values = { first_name: "NAME_1", phone: "PHONE_1" };
    const answer = { text: JSON.stringify(values), calls: [{ name: "f", args: values }] };
    const { fetch, requests } = start({}, answer);
    const client = new OpenAI({ apiKey: "k", baseURL: "http://127.0.0.1", fetch });
    const history = [user('{"first_name":"Will","phone":4155552671}')];
    const tool = { name: "f", strict: true };
    if (api === "chat") {
      const options = { tools: [{ type: "function", function: tool }], response_format: { type: "json_schema" } };
      history.push((await client.chat.completions.parse({ ...options, messages: history })).choices[0].message);
      await post(fetch, "chat/completions", { messages: history });
    } else {
      const options = { tools: [{ type: "function", ...tool }], text: { format: { type: "json_schema" } } };
      history.push(...(await client.responses.parse({ ...options, input: history })).output);
      await post(fetch, "responses", { input: history });
    }
    expect(JSON.stringify(history).match(/"parsed(?:_arguments)?":\{"first_name":"Will"/g)).toHaveLength(2);
    expect(requests[1].text).not.toMatch(/Will|4155552671/);
  });

  it("may cancel an unknown response, which stays unknown", async () => {
    const { fetch } = start({ fetch: async () => Response.json({ id: "r0", output: [] }) });
    expect((await fetch("http://127.0.0.1/v1/responses/r0/cancel", { method: "POST" })).status).toBe(200);
    expect((await post(fetch, "responses", { previous_response_id: "r0" })).status).toBe(400);
  });

  it("says so when the response that it continues is unknown", async () => {
    const { fetch, requests } = start();
    const { error } = await (await post(fetch, "responses", { previous_response_id: "r0", input: "Hi" })).json();
    expect(error).toMatchObject({ code: "previous_response_not_found", message: expect.stringContaining("expired") });
    expect(requests).toEqual([]);
  });
});

describe("a tool's result", () => {
  it.each([
    ["chat/completions", (content) => ({ messages: [{ role: "tool", content }] })],
    ["responses", (output) => ({ input: [{ type: "function_call_output", output }] })],
    ["messages", (content) => withResult(content)],
  ])("to %s is refused where it is records and not their text", async (path, bodyOf) => {
    const { fetch, requests } = start();
    for (const content of [{ phone: 4155552671 }, [{ type: "customer", tax_id: "123-45-6789" }]]) {
      expect((await (await post(fetch, path, bodyOf(content))).json()).error.message).toMatch(/JSON as a string/);
    }
    expect(requests).toEqual([]);
  });

  it("becomes one plain block where its sources are cut as one list", async () => {
    const image = { type: "image", source: { type: "url", url: "https://example.com/a.png" } };
    const sources = Array.from({ length: 12 }, (_, n) => ({
      type: "search_result",
      title: `Page ${n}`,
      content: [{ type: "text", text: `Part ${n}. ${"It goes on. ".repeat(50)}` }],
    }));
    const { messages } = await start({ budget: 150 }).send("messages", withResult([...sources, image]));
    expect(messages.at(-1).content[0].content).toEqual([
      { type: "text", text: expect.stringMatching(/Part 0.*items cut/) },
      image,
    ]);
  });

  it("stays within the budget, and has a hint only where tamis_more is offered", async () => {
    const { send } = start({ budget: 150 });
    const [without, offered] = [
      await send("messages", withResult(ROWS)),
      await send("messages", withResult(ROWS, ["tamis_more"])),
    ];
    expect(resultIn(without)).not.toContain("tamis_more");
    expect(without.tools).toEqual([]);
    expect(resultIn(offered)).toContain("tamis_more");
    for (const body of [without, offered]) expect(await countTokens(resultIn(body))).toBeLessThanOrEqual(150);
  });

  it("leaves no empty block where its many texts are cut as one", async () => {
    const blocks = JSON.parse(ROWS).map((row) => ({ type: "text", text: JSON.stringify(row) }));
    const result = resultIn(await start({ budget: 150 }).send("messages", withResult(blocks)));
    expect(result).toEqual([{ type: "text", text: expect.stringContaining("EMAIL_1") }]);
  });

  it("gets its tool's rules in a nested document too", async () => {
    const { send } = start({ tools: { rows: { rules: [{ op: "remove", matcher: "$..cost" }] } }, to: "json-compact" });
    const document = (data) => [{ type: "document", source: { type: "text", media_type: "text/plain", data } }];
    expect(resultIn(await send("messages", withResult(document('{"a":1,"cost":2}'))))).toEqual(document('{"a":1}'));
  });

  it("is withheld when its rules fail", async () => {
    const { send, fetch } = start({ budget: 64, pin: "$[*]" });
    expect(resultIn(await send("messages", withResult(ROWS)))).toMatch(/^tamis withheld/);
    expect(fetch.report().results.withheld).toBe(1);
  });

  it("counts once, however often it is sent and whatever comes before it", async () => {
    const { send, fetch } = start();
    await send("messages", withResult(ROWS));
    const report = fetch.report();
    expect(report).toMatchObject({ results: { total: 1 }, findings: { email: 200 } });
    await send("messages", withResult(ROWS));
    await send("messages", { system: "It is noon.", ...withResult(ROWS) });
    expect(fetch.report()).toEqual(report);
  });

  it("that has expired says so to tamis_more", async () => {
    expect(await start({ budget: 100 }).fetch.tool.run('{"id":"000000000000"}')).toMatch(/expired|recent/);
  });
});

describe.each(VARIANTS)("$style, streamed: $stream", (variant) => {
  it("under editing, a file is written back with its secret and its layout", async () => {
    const file = `{\n    "owner": "${ANN}",\n    "password": "fake-Pw-81kq",\n    "port": 1\n}\n`;
    const edit = ({ context }) => {
      const content = JSON.parse(/"\{\\n {4}(?:[^"\\]|\\.)*"/.exec(context)[0]).replace(": 1\n", ": 2\n");
      return { calls: [{ name: "write", args: { content } }] };
    };
    const { fetch, requests } = start({ editing: true }, { calls: [{ name: "read", args: {} }] }, edit);
    const write = vi.fn(() => "ok");
    await openChat(variant, fetch, { tools: { read: () => file, write } }).say("Change the port");
    expect(write.mock.calls).toEqual([[{ content: file.replace(": 1\n", ": 2\n") }]]);
    for (const { text } of requests) expect(text).not.toMatch(/fake-Pw|@example|LITERAL/);
  });

  it("tamis_more finds by a pseudonym, and its answer may be written as a JSON string", async () => {
    const more = ({ context }) => ({
      calls: [{ name: "tamis_more", args: { id: /tamis_more \{\W+id\W+(\w+)/.exec(context)[1], find: "EMAIL_200" } }],
    });
    const { fetch, requests } = start({ budget: 150 }, { calls: [{ name: "rows", args: {} }] }, more, {
      text: "EMAIL_200",
    });
    const tools = { rows: () => ROWS, tamis_more: async (args) => JSON.stringify(await fetch.tool.run(args)) };
    expect((await openChat(variant, fetch, { tools }).say("Who is last?")).at(-1).text).toBe("u199@example.com");
    expect(requests.at(-1).text).toContain("597");
    expect(requests.at(-1).text).not.toContain("LITERAL");
  });
});

it.each([
  [{ budgt: 100 }, /budget/],
  [{ budget: 10 }, /64 tokens/],
  [{ rules: [{ op: "drop", matcher: "$.a" }] }, /drop/],
  [{ tools: { rows: [] } }, /Tool "rows"/],
  [{ protector: {} }, /createProtector/],
  [{ fetch: "yes" }, /function/],
  [{ protector: createProtector({ mode: "pseudonymize", keyed: true, key: "0".repeat(64) }) }, /without a vault/],
])("createFetch refuses %j at once", (options, message) => {
  expect(() => createFetch(options)).toThrow(message);
});
