// What the provider wrote goes back to it as it was written, and nothing else does.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { openVault } from "../../src/entries/node.ts";
import { openChat, scripted, VARIANTS } from "./chats.ts";
import { ANN, assistant, CHAT, chatCall, chunk, completion, exchange, said, user } from "./exchange.ts";
import { createProvider, eventStream } from "./provider.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const folder = mkdtempSync(join(tmpdir(), "tamis-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(VARIANTS.filter(({ style }) => style !== "chained"))("$style, streamed: $stream", (variant) => {
  it("the model's own turn goes back as it was written", async () => {
    const text = "Ask sales@shop.example, EMAIL\\_1 or Email_1 (EMAIL-1).";
    const args = { to: ["sales@shop.example", "EMAIL_1"], phone: "+1 415 555 2671" };
    const thinking = "EMAIL_1 wants help@shop.example";
    const provider = createProvider(scripted({ thinking, text, calls: [{ name: "mail", args }] }));
    const { fetch } = exchange({ fetch: provider.fetch });
    await openChat(variant, fetch, { tools: { mail: () => "ok" } }).say(`I am ${ANN}`);
    const json = JSON.stringify(args);
    const written = [text, thinking, variant.style === "messages" ? args : json].map((part) => JSON.stringify(part));
    for (const part of written) expect(provider.requests[1].text).toContain(part);
  });
});

it("Gemini's streamed turn goes back as it was written", async () => {
  const chunks = [
    [{ thought: true, text: "Ask help@shop." }],
    [{ thought: true, text: "example of EMAIL_1" }],
    [{ text: "Ask sales@shop.example, EMAIL\\" }],
    [{ text: "_1." }],
  ].map((parts) => ({ candidates: [{ content: { role: "model", parts } }] }));
  const { events, send } = exchange({}, eventStream(chunks));
  const got = await events("models/m:streamGenerateContent?alt=sse", { contents: [{ parts: [{ text: ANN }] }] });
  const { contents } = await send("models/m:generateContent", {
    contents: got.map(({ candidates }) => candidates[0].content),
  });
  expect(contents[0].parts).toEqual([
    { thought: true, text: "Ask help@shop.example of EMAIL_1" },
    { text: "Ask sales@shop.example, EMAIL\\_1." },
  ]);
});

describe("the offsets of citations go back as they were written", () => {
  const text = "😀 EMAIL_1 is at shop.example, says EMAIL\\_1.";
  const span = { start_index: 16, end_index: 28 };
  const cited = ({ start_index, end_index }, whole) => [...whole].slice(start_index, end_index).join("");

  it.each([false, true])("in Chat Completions (streamed: %s)", async (isStreamed) => {
    const annotations = [{ type: "url_citation", url_citation: span }];
    const chunks = [{ content: text.slice(0, 30) }, { annotations }, { content: text.slice(30) }].map((one) =>
      chunk(one),
    );
    const written = assistant(text, { annotations });
    const { ask, events, send } = exchange({}, isStreamed ? eventStream(chunks) : completion(written));
    const got = await (isStreamed ? events : ask)(CHAT, { messages: [user(ANN)] });
    const pieces = [got].flat().map(({ choices }) => choices[0].delta ?? choices[0].message);
    const message = assistant(pieces.map(({ content }) => content).join(""), {
      annotations: pieces.flatMap((piece) => piece.annotations ?? []),
    });
    expect(cited(message.annotations[0].url_citation, message.content)).toBe("shop.example");
    expect((await send(CHAT, { messages: [message] })).messages).toEqual([written]);
  });

  it("in Responses", async () => {
    const annotations = [
      { type: "url_citation", ...span },
      { type: "file_citation", file_id: "f", index: 9 },
      { type: "file_citation", file_id: "f", index: 10 },
    ];
    const written = [{ type: "message", id: "m", ...assistant([{ type: "output_text", text, annotations }]) }];
    const { ask, send } = exchange({}, { output: written });
    const { output } = await ask("responses", { input: ANN });
    expect(cited(output[0].content[0].annotations[0], output[0].content[0].text)).toBe("shop.example");
    expect((await send("responses", { input: output })).input).toEqual(written);
  });
});

it("arguments go back as they were written, though a client has put their keys in another order", async () => {
  const turn = (args) => ({ role: "model", parts: [{ functionCall: { name: "mail", args } }] });
  const written = turn({ to: "EMAIL_1", copy: { to: "sales@shop.example", hidden: true } });
  const { ask, send } = exchange({}, { candidates: [{ content: written }] });
  await ask("models/m:generateContent", { contents: [{ parts: [{ text: ANN }] }] });
  const reordered = turn({ copy: { hidden: true, to: "sales@shop.example" }, to: ANN });
  const { contents } = await send("models/m:generateContent", { contents: [reordered] });
  expect(JSON.stringify(contents)).toBe(JSON.stringify([written]));
});

it("a turn that the program has edited is protected", async () => {
  const { ask, send } = exchange({}, completion(assistant("Ask sales@shop.example")));
  await ask(CHAT, { messages: [user("Who?")] });
  const { messages } = await send(CHAT, { messages: [assistant(`Ask sales@shop.example or ${ANN}`)] });
  expect(messages[0].content).toBe("Ask EMAIL_1 or EMAIL_2");
});

it("a pseudonym that the model made up is never issued", async () => {
  const { ask, send } = exchange({}, completion(assistant("Such as EMAIL_1")));
  await ask(CHAT, { messages: [user("Who?")] });
  const { messages } = await send(CHAT, { messages: [assistant("Such as EMAIL_1"), user(ANN)] });
  expect(messages.map(({ content }) => content)).toEqual(["Such as EMAIL_1", "EMAIL_2"]);
});

describe("reasoning", () => {
  it("that a client has split from a restored text goes back with its pseudonyms", async () => {
    const { ask, send } = exchange({}, completion(assistant("<think>\nNAME_1 has EMAIL_1\n</think>\n\nNAME_1 it is")));
    const reply = await ask(CHAT, { messages: [user(`{"first_name":"Will","email":"${ANN}"}`)] });
    const [, reasoning_content, content] = /<think>\n(.*)\n<\/think>\s*(.*)/.exec(reply.choices[0].message.content);
    expect((await send(CHAT, { messages: [assistant(content, { reasoning_content })] })).messages).toEqual([
      assistant("NAME_1 it is", { reasoning_content: "NAME_1 has EMAIL_1" }),
    ]);
  });

  const inChat = (more) => ({ messages: [assistant("", more)] });
  const inItem = (text, more) => ({
    input: [{ type: "reasoning", summary: [{ text }], content: [{ text }], ...more }],
  });
  const inBlock = (thinking, signature) => ({ messages: [assistant([{ type: "thinking", thinking, signature }])] });
  it.each([
    [CHAT, (text) => inChat({ reasoning_content: text, reasoning: text })],
    [CHAT, (text) => inChat({ reasoning_details: [{ type: "reasoning.text", text }] })],
    [CHAT, (text) => inChat({ content: [{ type: "thinking", thinking: [{ type: "text", text }] }] })],
    ["responses", (text) => inItem(text)],
    ["messages", (text) => inBlock(text, "")],
  ])("to %s that is unsigned and unknown is protected", async (path, bodyOf) => {
    expect(await exchange().send(path, bodyOf(ANN))).toEqual(bodyOf("EMAIL_1"));
  });

  it.each([
    [CHAT, inChat({ reasoning_text: ANN, reasoning_opaque: "c2ln" })],
    [CHAT, inChat({ reasoning_details: [{ text: ANN }, { signature: "c2ln" }] })],
    ["responses", inItem(ANN, { encrypted_content: "c2ln" })],
    ["messages", inBlock(ANN, "c2ln")],
  ])("to %s that is signed passes", async (path, body) => {
    expect(await exchange().send(path, body)).toEqual(body);
  });

  const pieces = ["To EMA", "IL_1 of a@shop.example"];
  const whole = pieces.join("");
  it.each([
    [CHAT, pieces.map((reasoning) => chunk({ reasoning })), inChat({ reasoning: whole })],
    [
      "messages",
      [
        { type: "content_block_start", index: 0, content_block: { type: "thinking", thinking: "" } },
        ...pieces.map((thinking) => ({
          type: "content_block_delta",
          index: 0,
          delta: { type: "thinking_delta", thinking },
        })),
        { type: "content_block_stop", index: 0 },
      ],
      inBlock(whole, ""),
    ],
    ["responses", [{ type: "response.output_item.done", item: inItem(whole).input[0] }], inItem(whole)],
  ])("from a stream of %s passes unsigned", async (path, stream, body) => {
    const { events, send } = exchange({}, eventStream(stream));
    await events(path, { messages: [user(ANN)], input: ANN });
    expect(await send(path, body)).toEqual(body);
  });
});

describe("what the provider's own tools and agents gave", () => {
  const shell = { type: "shell_call", call_id: "s", environment: { type: "container_reference", container_id: "c" } };
  const agents = { author: "/root/reviewer", recipient: "/root" };
  it.each([
    (text) => [
      { ...shell, action: { commands: [`echo ${text}`] } },
      { type: "shell_call_output", call_id: "s", output: [{ stdout: `{"to": "${text}"}\n`, stderr: "" }] },
    ],
    (text) => [
      { type: "mcp_call", id: "m", arguments: "{}", error: { type: "mcp_tool_execution_error", content: text } },
    ],
    (text) => [{ type: "mcp_call", id: "m", arguments: "{}", error: text }],
    (text) => [
      { type: "multi_agent_call", call_id: "a", action: "send_message", arguments: `{"message":"${text}"}` },
      { type: "multi_agent_call_output", call_id: "a", output: [{ type: "output_text", text }] },
    ],
    (text) => [
      {
        type: "agent_message",
        ...agents,
        content: [
          { type: "input_text", text },
          { type: "text", text },
        ],
      },
    ],
  ])("is restored, and goes back as it was: %#", async (outputOf) => {
    const { ask, send } = exchange({}, { output: outputOf("EMAIL_1") });
    const { output } = await ask("responses", { input: ANN });
    expect(output).toEqual(outputOf(ANN));
    expect((await send("responses", { input: output })).input).toEqual(outputOf("EMAIL_1"));
  });

  it("goes back as it was in an item of an unknown type", async () => {
    const output = [{ type: "new_call", note: "EMAIL_1" }, said("Done")];
    const { ask, send } = exchange({}, { output });
    const reply = await ask("responses", { input: ANN });
    expect((await send("responses", { input: reply.output })).input).toEqual(output);
  });
});

describe.each([{}, { keyed: true, key: "ab".repeat(32) }])("another process with the same vault, %j,", (naming) => {
  let files = 0;
  async function twoProcesses(options, ...answers) {
    const path = join(folder, `${Object.keys(naming).length}-${files++}.json`);
    const open = async (...own) => {
      const vaultFile = await openVault(path);
      const protector = createProtector({ mode: "pseudonymize", ...naming, vault: vaultFile.vault });
      return exchange({ protector, vaultFile, ...options }, ...own);
    };
    return [await open(...answers), await open()];
  }

  it.each(["Zorvath", "Baker", "Will", "Green", "Li", "李"])(
    "hides the surname %s in a restored reply",
    async (surname) => {
      const pseudonym = () => JSON.parse(one.sent[0].messages[0].content).surname;
      const turn = (name) => assistant(`${name} has paid.`, { tool_calls: [chatCall("c", "f", `{"q":"${name}"}`)] });
      const [one, other] = await twoProcesses({}, () => completion(turn(pseudonym())));
      const { message } = (await one.ask(CHAT, { messages: [user(JSON.stringify({ surname }))] })).choices[0];
      expect(message).toEqual(turn(surname));
      expect((await other.send(CHAT, { messages: [message] })).messages).toEqual([turn(pseudonym())]);
    },
  );

  it("hides a short number in a restored reply, and in no other text", async () => {
    const pseudonym = () => JSON.parse(one.sent[0].messages[0].content).phone;
    const turn = (phone) =>
      assistant(`Dial ${phone}, not 14821.`, { tool_calls: [chatCall("c", "dial", JSON.stringify({ to: phone }))] });
    const [one, other] = await twoProcesses({}, () => completion(turn(pseudonym())));
    const { message } = (await one.ask(CHAT, { messages: [user('{"phone":"4821"}')] })).choices[0];
    expect(message).toEqual(turn("4821"));
    const later = user("We sold 4821 chairs.");
    expect((await other.send(CHAT, { messages: [message, later] })).messages).toEqual([turn(pseudonym()), later]);
  });

  it("hides a short number that was restored as a number", async () => {
    const pseudonym = () => JSON.parse(one.sent[0].messages[0].content).phone;
    const turn = (to) => assistant(null, { tool_calls: [chatCall("c", "dial", JSON.stringify({ to }))] });
    const [one, other] = await twoProcesses({}, () => completion(turn(pseudonym())));
    const { message } = (await one.ask(CHAT, { messages: [user('{"phone":4821}')] })).choices[0];
    expect(message).toEqual(turn(4821));
    expect((await other.send(CHAT, { messages: [message] })).messages).toEqual([turn(pseudonym())]);
  });

  it("sends an old answer of tamis_more as it was", async () => {
    const rows = JSON.stringify(Array.from({ length: 90 }, (_, n) => ({ email: `u${n}@example.com`, n })));
    const tools = [{ type: "function", function: { name: "tamis_more" } }];
    const answered = (id, name, args, content) => [
      assistant(null, { tool_calls: [chatCall(id, name, args)] }),
      { role: "tool", tool_call_id: id, content },
    ];
    const [one, other] = await twoProcesses({ budget: 200 });
    const cut = (await one.send(CHAT, { tools, messages: answered("a", "rows", "{}", rows) })).messages[1].content;
    const args = { id: /"id":"(\w+)"/.exec(cut)[1], offset: 40, find: "EMAIL" };
    const page = await one.fetch.tool.run(args);
    const [word] = /EMAIL_\d+/.exec(page);
    const messages = [
      ...answered("b", "tamis_more", JSON.stringify(args), page),
      ...answered("c", "tamis_more", JSON.stringify({ find: word }), `A slip of the program: ${ANN}`),
    ];
    const sent = (await other.send(CHAT, { tools, messages })).messages;
    expect(sent.slice(0, 3)).toEqual(messages.slice(0, 3));
    expect(sent[3].content).not.toContain(ANN);
  });

  it("restores a pseudonym of such an answer only where a result has its value", async () => {
    const [one, other] = await twoProcesses({ budget: 200 });
    const words = (await one.send(CHAT, { messages: [user("u40@example.com zoe@example.com")] })).messages[0].content;
    other.answers.push(completion(assistant(words)));
    const rows = JSON.stringify(Array.from({ length: 90 }, (_, n) => `u${n}@example.com`));
    const messages = [
      assistant(null, { tool_calls: [chatCall("a", "rows"), chatCall("b", "tamis_more")] }),
      { role: "tool", tool_call_id: "a", content: rows },
      { role: "tool", tool_call_id: "b", content: words },
    ];
    const { choices } = await other.ask(CHAT, { messages });
    expect(choices[0].message.content).toBe(`u40@example.com ${words.split(" ")[1]}`);
  });
});

it("an old answer of tamis_more is not trusted where the pseudonyms were numbered anew", async () => {
  const more = assistant(null, { tool_calls: [chatCall("c", "tamis_more")] });
  const messages = [user(ANN), more, { role: "tool", tool_call_id: "c", content: "EMAIL_1" }];
  expect((await exchange({ budget: 100 }).send(CHAT, { messages })).messages[2].content).toBe("LITERAL_1");
});
