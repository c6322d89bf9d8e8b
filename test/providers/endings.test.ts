// Replies that break off, continue another text, or come in parts.
import Anthropic from "@anthropic-ai/sdk";
import { describe, expect, it, vi } from "vitest";
import {
  ANN,
  assistant,
  CHAT,
  chatCall,
  chunk,
  completion,
  eventsIn,
  exchange,
  said,
  textOf,
  user,
} from "./exchange.ts";
import { eventStream } from "./provider.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const asking = (text) => ({ messages: [user(text)], input: text });
const TWELVE = asking(Array.from({ length: 12 }, (_, n) => `u${n + 1}@example.com`).join(" "));
const WITH_MASK = asking(`${ANN}, password: fake-Pw-81kq`);
const pieceIn = ({ choices, candidates, delta }) =>
  choices?.[0].delta.content ??
  candidates?.[0].content.parts[0].text ??
  (typeof delta === "string" ? delta : delta?.text);
const deltasOf = (events) => events.map(pieceIn).join("");

const blockEvents = (block, deltas, stop = {}) => [
  { type: "content_block_start", index: 0, content_block: block },
  ...deltas.map((delta) => ({ type: "content_block_delta", index: 0, delta })),
  { type: "content_block_stop", index: 0, ...stop },
];
const textEvents = (text) => blockEvents({ type: "text", text: "" }, [{ type: "text_delta", text }]);
const itemEvents = (text, status) => [
  { type: "response.output_text.delta", output_index: 0, content_index: 0, delta: text },
  { type: "response.output_text.done", output_index: 0, content_index: 0, text },
  { type: "response.output_item.done", output_index: 0, item: said(text) },
  { type: `response.${status}`, response: { status, output: [said(text)] } },
];
const GEMINI_STREAM = "models/m:streamGenerateContent?alt=sse";
const candidate = (text, finishReason?) => ({ candidates: [{ content: { parts: [{ text }] }, finishReason }] });
const stopping = (stop_reason) => ({ type: "message_delta", delta: { stop_reason } });

describe.each([
  ["EMAIL_1 and EMAIL_1", "u1@example.com and EMAIL_1", "u1@example.com and u1@example.com"],
  ["To EMAIL-1", "To EMAIL-1", "To u1@example.com"],
  ["To EMAIL_2", "To u2@example.com", "To u2@example.com"],
])("a reply that ends in %s", (text, ifCut, ifWhole) => {
  it.each([
    [CHAT, [chunk({ content: text }), chunk({}, "length")], ifCut],
    [CHAT, [chunk({ content: text }), { error: { message: "Overloaded" } }], ifCut],
    [CHAT, [chunk({ content: text })], ifCut],
    [CHAT, [chunk({ content: text }), chunk({}, "stop")], ifWhole],
    ["messages", [...textEvents(text), { type: "ping" }, stopping("max_tokens")], ifCut],
    ["messages", [...textEvents(text).slice(0, -1), { type: "error" }], ifCut],
    ["messages", textEvents(text), ifCut],
    ["messages", [...textEvents(text), stopping("end_turn")], ifWhole],
    ["messages", [...textEvents(text), ...blockEvents({ type: "thinking" }, []), stopping("max_tokens")], ifWhole],
    [GEMINI_STREAM, [candidate(text), candidate("", "MAX_TOKENS")], ifCut],
    [GEMINI_STREAM, [candidate(text)], ifCut],
    [GEMINI_STREAM, [candidate(text), candidate("", "STOP")], ifWhole],
    ["responses", itemEvents(text, "incomplete"), ifCut],
    ["responses", itemEvents(text, "failed"), ifCut],
    ["responses", itemEvents(text, "completed"), ifWhole],
  ])("names no wrong person in a stream of %s: %#", async (path, stream, expected) => {
    const events = await exchange({}, eventStream(stream)).events(path, TWELVE);
    expect(deltasOf(events)).toBe(expected);
    if (path === "responses") expect(textOf(events.at(-1).response)).toBe(expected);
  });

  it.each([
    [CHAT, completion(assistant(text), "length"), ifCut],
    [CHAT, completion(assistant(text)), ifWhole],
    ["messages", { content: [{ type: "text", text }], stop_reason: "max_tokens" }, ifCut],
    ["messages", { content: [{ type: "text", text }], stop_reason: "end_turn" }, ifWhole],
    ["models/m:generateContent", candidate(text, "MAX_TOKENS"), ifCut],
    ["models/m:generateContent", candidate(text, "STOP"), ifWhole],
    ["responses", { status: "incomplete", output: [said(text)] }, ifCut],
    ["responses", { status: "completed", output: [said(text)] }, ifWhole],
  ])("names no wrong person in a whole reply of %s: %#", async (path, reply, expected) => {
    expect(JSON.stringify(await exchange({}, reply).ask(path, TWELVE))).toContain(`"${expected}"`);
  });
});

it("arguments that are cut name no wrong person", async () => {
  const reply = completion(assistant(null, { tool_calls: [chatCall("c", "f", '{"to":"EMAIL_1')] }), "length");
  const { choices } = await exchange({}, reply).ask(CHAT, TWELVE);
  expect(choices[0].message.tool_calls[0].function.arguments).toBe('{"to":"EMAIL_1');
});

describe.each([asking(ANN), WITH_MASK])("parallel calls in a stream", (body) => {
  const start = (more, name) => ({ ...more, function: { name, arguments: '{"to":"EMA' } });
  const rest = (more) => ({ ...more, function: { arguments: 'IL_1"}' } });
  const whole = (more, name) => ({ ...more, function: { name, arguments: '{"to":"EMAIL_1"}' } });
  it.each([
    ["one index", [whole({ index: 0, id: "a" }, "f"), whole({ index: 0, id: "b" }, "g")]],
    ["one index and no id", [whole({ index: 0, id: "" }, "f"), whole({ index: 0, id: "" }, "g")]],
    ["no index", [start({ id: "a" }, "f"), rest({}), start({ id: "b" }, "g"), rest({})]],
    ["no index and no id", [whole({ id: "" }, "f"), whole({ id: "" }, "g")]],
    ["mixed parts", [start({ id: "a" }, "f"), start({ id: "b" }, "g"), rest({ id: "a" }), rest({ id: "b" })]],
    [
      "a new id in each part",
      [start({ index: 0, id: "a" }, "f"), rest({ index: 0, id: "x" }), whole({ index: 1 }, "g")],
    ],
  ])("stay apart with %s", async (_, fragments) => {
    const stream = [...fragments.map((fragment) => chunk({ tool_calls: [fragment] })), chunk({}, "tool_calls")];
    const events = await exchange({}, eventStream(stream)).events(CHAT, body);
    const calls = new Map();
    let key: unknown;
    for (const { index, id, function: part } of events.flatMap(({ choices }) => choices[0].delta.tool_calls ?? [])) {
      key = index ?? (id || part.name || key);
      calls.set(key, (calls.get(key) ?? part.name) + part.arguments);
    }
    expect([...calls.values()]).toEqual([`f{"to":"${ANN}"}`, `g{"to":"${ANN}"}`]);
  });
});

describe("a stopped call", () => {
  const masked = '{"password":"***"}';
  it.each([
    [{ code: "***" }, true],
    [{ command: "login --code *** --now" }, true],
    [{ text: "***Note***\n***\nDone" }, false],
    [{ input: "*** Begin Patch\n*** Add File: a\n+b\n*** End Patch" }, false],
  ])("with %j, after a mask in the user's words: %s", async (args, isStopped) => {
    const reply = completion(assistant(null, { tool_calls: [chatCall("c", "f", JSON.stringify(args))] }));
    const { choices } = await exchange({}, reply).ask(CHAT, asking("Log in. My password is fake-Pw-81kq, thanks"));
    expect(choices[0].message.tool_calls === undefined).toBe(isStopped);
  });

  it("leaves Gemini's signature to the next call", async () => {
    const extra_content = { google: { thought_signature: "c2ln" } };
    const tool_calls = [{ ...chatCall("a", "f", masked), extra_content }, chatCall("b", "g")];
    const { choices } = await exchange({}, completion(assistant(null, { tool_calls }))).ask(CHAT, WITH_MASK);
    expect(choices[0].message.tool_calls).toEqual([{ ...chatCall("b", "g"), extra_content }]);
  });

  it("that is incomplete stays so, and is owed no result", async () => {
    const deltas = [{ type: "input_json_delta", partial_json: masked }];
    const stream = [
      { type: "message_start", message: { id: "m1", content: [] } },
      ...blockEvents({ type: "tool_use", id: "t", name: "f", input: {} }, deltas, { incomplete: true }),
    ];
    const { events, send } = exchange({}, eventStream(stream));
    const got = await events("messages", { ...WITH_MASK, thread: { type: "create" } });
    expect(JSON.stringify(got)).not.toContain("tool_use");
    expect(got.at(-1)).toEqual(stream.at(-1));
    const next = { thread: { previous_message_id: "m1" }, messages: [user("Go on")] };
    expect(await send("messages", next)).toEqual(next);
  });

  it("of a computer gets a result", async () => {
    const call = { type: "computer_call", id: "i", call_id: "c", action: { type: "type", text: "password: ***" } };
    const { ask, send } = exchange({}, { id: "r1", output: [call] });
    await ask("responses", WITH_MASK);
    expect((await send("responses", { previous_response_id: "r1", input: "Go on" })).input).toMatchObject([
      { type: "computer_call_output", call_id: "c", output: { type: "computer_screenshot" } },
      user(expect.stringContaining("tamis stopped")),
      user("Go on"),
    ]);
  });

  it("is none that the provider has run", async () => {
    const environment = { type: "container_reference", container_id: "c" };
    const output = [{ type: "shell_call", call_id: "s", environment, action: { commands: ["echo password: ***"] } }];
    expect((await exchange({}, { output }).ask("responses", WITH_MASK)).output).toEqual(output);
  });
});

describe("what the provider stores", () => {
  const stoppable = { type: "function_call", id: "i1", call_id: "c1", name: "f", arguments: '{"password":"***"}' };
  const passing = { type: "function_call", id: "i2", call_id: "c2", name: "rows", arguments: "{}" };
  const result = { type: "function_call_output", call_id: "c2", output: '{"a":1,"b":2}' };
  const options = { tools: { rows: { rules: [{ op: "remove", matcher: "$.b" }] } }, to: "json-compact" };
  const reply = { id: "r1", conversation: { id: "c" }, output: [stoppable, passing] };
  const expected = [{ call_id: "c1" }, { call_id: "c2", output: '{"a":1}' }];

  it("keeps its calls when items are added", async () => {
    const { ask, send } = exchange(options, { id: "c" }, reply);
    await ask("conversations", {});
    await ask("responses", { conversation: "c", ...WITH_MASK });
    await ask("conversations/c/items", { items: [user("More")] });
    expect((await send("responses", { conversation: "c", input: [result] })).input).toMatchObject(expected);
    expect((await send("responses", { conversation: "c", input: [] })).input).toEqual([]);
  });

  it("gets the calls of a background response, once", async () => {
    const { ask, send, fetch } = exchange(options, { id: "c" }, { ...reply, output: [] }, reply, {}, reply);
    const retrieve = () => fetch("http://127.0.0.1/v1/responses/r1");
    await ask("conversations", {});
    await ask("responses", { conversation: "c", background: true, ...WITH_MASK });
    await retrieve();
    expect((await send("responses", { conversation: "c", input: [result] })).input).toMatchObject(expected);
    await retrieve();
    expect((await send("responses", { conversation: "c", input: [] })).input).toEqual([]);
  });

  it("keeps the pseudonyms of requests that overlap", async () => {
    const { ask } = exchange({}, { id: "c" }, {}, {}, { output: [said("EMAIL_1 EMAIL_2")] });
    await ask("conversations", {});
    await Promise.all([ANN, "bo@example.com"].map((to) => ask("conversations/c/items", { items: [user(to)] })));
    expect(textOf(await ask("responses", { conversation: "c" }))).toBe(`${ANN} bo@example.com`);
  });

  it("gives each part of a resumed stream once, wherever it broke off", async () => {
    const [first, ...others] = itemEvents("To EMAIL_1 or EMAIL_1", "completed");
    const deltas = ["To EM", "AIL_1 or EMA", "IL_1"].map((delta) => ({ ...first, delta }));
    const created = { type: "response.created", response: { id: "r1", output: [] } };
    const all = [created, ...deltas, ...others].map((event, sequence_number) => ({ ...event, sequence_number }));
    const resumed = (url) => eventStream(all.slice(Number(new URL(url).searchParams.get("starting_after") ?? -1) + 1));
    for (let upstream = 1; upstream <= all.length; upstream++) {
      for (let read = 1; read <= all.length; read++) {
        const { events, fetch } = exchange({}, eventStream(all.slice(0, upstream)), resumed);
        const before = (await events("responses", { input: ANN, background: true })).slice(0, read);
        const url = `http://127.0.0.1/v1/responses/r1?stream=true&starting_after=${before.at(-1).sequence_number}`;
        const got = [...before, ...eventsIn(await (await fetch(url)).text())];
        expect(deltasOf(got)).toBe(`To ${ANN} or ${ANN}`);
        expect(got.map(({ sequence_number }) => sequence_number)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
      }
    }
  });

  it("is reported missing in the form from which Anthropic's client recovers", async () => {
    const client = new Anthropic({ apiKey: "k", baseURL: "http://127.0.0.1", fetch: exchange().fetch });
    const thread = { type: "continue", previous_message_id: "m0" };
    const request = client.messages.create({ model: "m", max_tokens: 9, messages: [], thread });
    await expect(request).rejects.toMatchObject({ status: 404, errorCode: "thread_not_found" });
  });
});

describe("restoring reaches", () => {
  const audio = (transcript) => ({ audio: { id: "a", data: "AAAA/4111111111111111/", transcript } });
  it("a transcript", async () => {
    const { ask, send } = exchange({}, completion(assistant(null, audio("To EMAIL_1"))));
    const { message } = (await ask(CHAT, asking(ANN))).choices[0];
    expect(message).toEqual(assistant(null, audio(`To ${ANN}`)));
    expect((await send(CHAT, { messages: [message] })).messages).toEqual([assistant(null, audio("To EMAIL_1"))]);
  });

  const output = { type: "response.shell_call_output_content.delta", output_index: 0, command_index: 0 };
  it.each([
    [CHAT, (text) => chunk(audio(text)), chunk({}, "stop"), ({ choices }) => choices[0].delta.audio?.transcript],
    [
      "responses",
      (delta) => ({ type: "response.audio.transcript.delta", delta }),
      { type: "response.audio.transcript.done" },
      ({ delta }) => delta,
    ],
    [
      "responses",
      (stdout) => ({ ...output, delta: { stdout } }),
      { ...output, type: "response.shell_call_output_content.done", output: [{ stdout: "To EMAIL_1" }] },
      ({ delta }) => delta?.stdout,
    ],
  ])("a streamed transcript or output of %s: %#", async (path, eventOf, last, pieceOf) => {
    const events = await exchange({}, eventStream([eventOf("To EMA"), eventOf("IL_1"), last])).events(
      path,
      asking(ANN),
    );
    expect(events.map(pieceOf).join("")).toBe(`To ${ANN}`);
    expect(JSON.stringify(events)).not.toContain("EMAIL_1");
  });

  it.each(["incomplete_server_tool_use", "incomplete_mcp_tool_use"])("an %s", async (type) => {
    const reply = (to) => ({ content: [], incomplete_content: [{ type, name: "f", partial_json: `{"q":"${to} ` }] });
    expect(await exchange({}, reply("EMAIL_1")).ask("messages", asking(ANN))).toEqual(reply(ANN));
  });

  it("a value after a prefill, with its escapes", async () => {
    const name = 'Qu"enth';
    const body = { messages: [user(JSON.stringify({ first_name: name })), assistant('{"name": "')] };
    const text = 'NAME_1"}';
    const replies = [{ content: [{ type: "text", text }] }, completion(assistant(text)), eventStream(textEvents(text))];
    const { ask, events } = exchange({}, ...replies);
    const got = [
      (await ask("messages", body)).content[0].text,
      (await ask(CHAT, body)).choices[0].message.content,
      deltasOf(await events("messages", body)),
    ];
    for (const rest of got) expect(JSON.parse(`{"name": "${rest}`)).toEqual({ name });
  });
});
