// Which members of a request are the protocol's, the server's and the user's.
import { describe, expect, it, vi } from "vitest";
import { countTokens, createProtector } from "../../src/entries/index.ts";
import { ANN, assistant, CHAT, chatCall, exchange, user } from "./exchange.ts";

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});

const TOKEN = ["fake", "Tk81kq", "Zp04Lm"].join("-");
const ROWS = Array.from({ length: 60 }, (_, id) => ({ id, email: `u${id}@example.com` }));
const withSchema = (parameters) => ({ tools: [{ type: "function", function: { name: "f", parameters } }] });
const schemaIn = ({ tools }) => tools[0].function.parameters;
const base64 = (text) => Buffer.from(text).toString("base64");

describe("a member that is named like the protocol's", () => {
  const record = { email_signature: `Regards, ${ANN}`, signature: ANN, model: `of ${ANN}`, national_id: "219099999" };
  it.each([
    ["examples", withSchema({ examples: [record] })],
    ["a constant", withSchema({ properties: { a: { const: record } } })],
    ["a template's arguments", { chat_template_kwargs: record }],
    ["an unknown member", { extra: { type: "customer", ...record } }],
    ["the request itself", { ...record, model: "m" }],
  ])("is read in %s", async (_, body) => {
    expect(JSON.stringify(await exchange().send(CHAT, body))).not.toMatch(/ann@|219099999/);
  });

  it("is read where the user has named its key", async () => {
    const protector = createProtector({ keys: { patient: "patient_id" } });
    expect(await exchange({ protector }).send(CHAT, { patient_id: "P17" })).toEqual({ patient_id: "***" });
  });
});

describe("what is meant for the server", () => {
  const mcp = { type: "mcp", server_url: `https://mcp.test/?key=${TOKEN}`, headers: { Authorization: TOKEN } };
  const source = (text) => ({
    type: "azure_search",
    parameters: {
      authentication: { type: "api_key", key: TOKEN },
      embedding_dependency: { authentication: { type: "access_token", access_token: TOKEN } },
      role_information: text,
    },
  });
  const sound = { type: "audio_url", audio_url: { url: `https://files.test/a.wav?token=${TOKEN}` } };
  it.each([
    [CHAT, (text) => ({ data_sources: [source(text)] })],
    [CHAT, (text) => ({ cache_salt: TOKEN, api_key: TOKEN, prompt_cache_key: text })],
    ["embeddings", (text) => ({ cache_salt: TOKEN, input: text })],
    [CHAT, (text) => ({ messages: [user([sound, { type: "text", text }])] })],
    [CHAT, (text) => ({ tools: [{ ...mcp, server_description: text }] })],
    ["responses", (text) => ({ tools: [{ ...mcp, server_description: text }] })],
    ["responses", (text) => ({ metadata: { auth: "chatgpt", to: text }, input: "Is chatgpt up?" })],
    ["responses", (text) => ({ client_metadata: { auth: "chatgpt", to: text }, input: "Is chatgpt up?" })],
  ])("passes to %s, and the text beside it is hidden", async (path, bodyOf) => {
    expect(JSON.stringify(await exchange().send(path, bodyOf(ANN)))).toBe(JSON.stringify(bodyOf("EMAIL_1")));
  });

  it("doesn't include a credential in metadata or in a template's arguments", async () => {
    const body = { metadata: { auth: TOKEN }, chat_template_kwargs: { api_key: TOKEN }, documents: [{ token: TOKEN }] };
    expect(JSON.stringify(await exchange().send(CHAT, body))).not.toContain(TOKEN);
  });
});

describe("a schema", () => {
  const strict = { type: "object", properties: { to: { type: "string", format: "email" } }, required: ["to"] };
  it.each([
    [CHAT, withSchema(strict)],
    [CHAT, { response_format: { type: "json_schema", json_schema: { schema: strict } } }],
    ["responses", { tools: [{ type: "function", name: "f", parameters: strict }] }],
    ["responses", { text: { format: { type: "json_schema", schema: strict } } }],
    ["messages", { messages: [], tools: [{ name: "f", input_schema: strict }] }],
    ["messages", { messages: [], output_config: { format: { schema: strict } } }],
  ])("to %s lets the model write a pseudonym, and stays where none is made", async (path, body) => {
    expect(JSON.stringify(await exchange().send(path, body))).toMatch(/"to":\{"type":"string","description":"[^"]*"\}/);
    expect(await exchange({ protector: createProtector() }).send(path, body)).toEqual(body);
    expect(await exchange({ protector: undefined, budget: 100 }).send(path, body)).toEqual(body);
  });

  it("offers no mask as a choice", async () => {
    const properties = { a: { enum: [ANN, "bo@example.com"] }, b: { enum: [ANN, "all", "***"] }, c: { const: ANN } };
    const sent = await exchange({ protector: createProtector() }).send(CHAT, withSchema({ properties }));
    expect(schemaIn(sent).properties).toEqual({
      a: { type: "string" },
      b: { enum: ["all", "***"] },
      c: { type: "string" },
    });
  });
});

describe("a result", () => {
  const tools = { a: { rules: [{ op: "remove", matcher: "$.a" }] }, b: { rules: [{ op: "remove", matcher: "$.b" }] } };
  const result = (more = {}) => ({ role: "tool", tool_call_id: "", content: '{"a":1,"b":2}', ...more });
  const calls = (...names) => assistant(null, { tool_calls: names.map((name) => chatCall("", name)) });
  const withheld = expect.stringContaining("withheld");
  it.each([
    ["order", [calls("a", "b"), result(), result()], ['{"b":2}', '{"a":1}']],
    ["name", [calls("a", "b"), result({ name: "b" }), result()], ['{"a":1}', '{"b":2}']],
    ["turn", [calls("a"), result(), calls("b"), result()], ['{"b":2}', '{"a":1}']],
    ["nothing", [calls("a", "b"), result()], [withheld]],
  ])("of calls that share an id is told by %s", async (_, messages, contents) => {
    const sent = await exchange({ tools, to: "json-compact" }).send(CHAT, { messages });
    expect(sent.messages.filter(({ role }) => role === "tool").map(({ content }) => content)).toEqual(contents);
  });

  const json = JSON.stringify(ROWS);
  const call = { type: "function_call", call_id: "c", name: "rows", arguments: "{}" };
  const output = { type: "function_call_output", call_id: "c", output: json };
  const use = { type: "tool_use", id: "c", name: "rows", input: {}, caller: { type: "code_execution_20260120" } };
  const answer = user([{ type: "tool_result", tool_use_id: "c", content: json }]);
  const resultIn = ({ input, messages }) => input?.at(-1).output ?? messages.at(-1).content[0].content;
  const hiddenRows = ROWS.map(({ id }) => ({ id, email: `EMAIL_${id + 1}` }));
  it.each([
    ["responses", { input: [{ ...call, caller: { type: "program", caller_id: "p" } }, output] }],
    ["responses", { input: [{ ...output, caller: { type: "program", caller_id: "p" } }] }],
    ["responses", { tools: [{ type: "function", name: "rows", output_schema: {} }], input: [call, output] }],
    ["messages", { messages: [assistant([use]), answer] }],
  ])("that a script reads through %s is only protected", async (path, body) => {
    expect(JSON.parse(resultIn(await exchange({ budget: 100 }).send(path, body)))).toEqual(hiddenRows);
  });

  it("is known as a script's in a thread, and is cut where the model made the call", async () => {
    const { ask, send } = exchange({ budget: 100 }, { id: "m1", content: [use] });
    await ask("messages", { thread: { type: "create" }, messages: [] });
    const sent = await send("messages", { thread: { previous_message_id: "m1" }, messages: [answer] });
    expect(JSON.parse(resultIn(sent))).toEqual(hiddenRows);
    const direct = { messages: [assistant([{ ...use, caller: { type: "direct" } }]), answer] };
    expect(await countTokens(resultIn(await send("messages", direct)))).toBeLessThanOrEqual(100);
  });

  it("keeps its cache marker where its blocks are joined", async () => {
    const cache_control = { type: "ephemeral", ttl: "1h" };
    const content = ROWS.map((row) => ({ type: "text", text: JSON.stringify(row) }));
    content[59].cache_control = cache_control;
    const messages = [user([{ type: "tool_result", tool_use_id: "c", content }])];
    expect(resultIn(await exchange({ budget: 100 }).send("messages", { messages }))).toEqual([
      { type: "text", text: expect.any(String), cache_control },
    ]);
  });

  it.each([
    ["responses", { input: [{ ...output, status: "failed", output: '{"error":"No access"}' }] }],
    [CHAT, { messages: [result({ status: "error", content: '{"error":"No access"}' })] }],
  ])("to %s that failed keeps its cause under a keep rule", async (path, body) => {
    const rules = [{ op: "keep", matcher: "$.rows" }];
    expect(JSON.stringify(await exchange({ rules }).send(path, body))).toContain("No access");
  });
});

describe("history", () => {
  const messages = [user("ask zorvexa"), assistant("Who?"), user('{"first_name":"zorvexa"}')];
  it.each([
    ["its first system block varies", (turn) => ({ system: [{ type: "text", text: `billing: cch=${turn}` }] })],
    ["a tool is added", (turn) => ({ tools: [{ name: "a", description: "A" }, { description: "B" }].slice(0, turn) })],
  ])("stays as it was sent when %s", async (_, settingsOf) => {
    const { send } = exchange();
    const first = await send("messages", { ...settingsOf(1), messages: messages.slice(0, 1) });
    const second = await send("messages", { ...settingsOf(2), messages });
    expect(second.messages[0]).toEqual(first.messages[0]);
    expect(second.messages[2].content).not.toContain("zorvexa");
  });

  it("stays as it was sent when tamis_more is added", async () => {
    const { send } = exchange({ budget: 100 });
    const result = user([{ type: "tool_result", tool_use_id: "c", content: JSON.stringify(ROWS) }]);
    const first = await send("messages", { messages: [result] });
    const second = await send("messages", { tools: [{ name: "tamis_more" }], messages: [result, assistant("So")] });
    expect(second.messages[0]).toEqual(first.messages[0]);
  });
});

it.each([
  [CHAT, (file) => ({ messages: [user([{ type: "file", file }])] })],
  ["responses", (file) => ({ input: [user([{ type: "input_file", ...file }])] })],
])("a text file in bare base64 to %s is protected", async (path, bodyOf) => {
  const file = (text) => ({ filename: "a.txt", file_data: base64(text) });
  expect(await exchange().send(path, bodyOf(file(`é ${ANN}`)))).toEqual(bodyOf(file("é EMAIL_1")));
  await expect(exchange().send(path, bodyOf(file("%PDF-1.4 <616e6e>")))).rejects.toThrow(/withheld/);
});

describe("a warning", () => {
  it("says once that a budget doesn't reach a request", async () => {
    warn.mockClear();
    const { send } = exchange({ protector: undefined, budget: 100 });
    await send(CHAT, { messages: [] });
    expect(warn).not.toHaveBeenCalled();
    for (const path of ["chat", "generate"]) expect(await send(path, { prompt: ANN })).toEqual({ prompt: ANN });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/POST \/v1\/chat.*budget/)]]);
  });

  const keyed = { keyed: true, key: "ab".repeat(32), vault: createProtector().vault };
  it.each([
    ["embeddings", { mode: "pseudonymize" }, 1],
    ["embeddings", { mode: "pseudonymize", ...keyed }, 0],
    ["embeddings", { mode: "mask" }, 0],
    ["moderations", { mode: "pseudonymize" }, 0],
  ])("about pseudonyms in %s under %j comes %d times", async (path, options, count) => {
    warn.mockClear();
    const { send } = exchange({ protector: createProtector(options) });
    for (const input of [ANN, "bo@example.com"]) await send(path, { input });
    expect(warn.mock.calls).toEqual(Array(count).fill([expect.stringMatching(/embeddings.*keyed/i)]));
  });
});
