import Anthropic from "@anthropic-ai/sdk";
import OpenAI from "openai";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openChat, post, scripted, VARIANTS } from "./chats.ts";
import { createProvider, eventStream, signatureOf } from "./provider.ts";

const ANN = "ann@example.com";
const FILE = `owner: ${ANN}\npassword: ${["fake", "Pw", "81kq"].join("-")}\n`;
const READ = { name: "read", args: {} };
const BAD = { name: "write", args: { content: "owner: EMAIL_1\npassword: ***\n" } };
const GOOD = { name: "write", args: { content: "Ask EMAIL_1" } };
const REASON = "tamis stopped this call";

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
beforeEach(() => void warn.mockClear());

function start(retries, ...answers) {
  const provider = createProvider(scripted(...answers));
  const fetch = createFetch({ protector: createProtector({ mode: "pseudonymize" }), retries, fetch: provider.fetch });
  return { fetch, requests: provider.requests };
}

function converse(variant, retries, ...answers) {
  const { fetch, requests } = start(retries, { calls: [READ] }, ...answers);
  const write = vi.fn(() => "ok");
  return { fetch, requests, write, chat: openChat(variant, fetch, { tools: { read: () => FILE, write } }) };
}

const historyOf = ({ body }) => body.messages ?? body.input;
const eventsIn = (text) => Array.from(text.matchAll(/^data: (\{.*)/gm), ([, data]) => JSON.parse(data));

describe.each(VARIANTS)("$style, streamed: $stream", (variant) => {
  it.each([1, 2])(
    "the client gets one reply after %i stopped attempts, and the provider its own history",
    async (n) => {
      const stopped = Array.from({ length: n }, (_, k) => ({
        thinking: `Thought ${k}`,
        text: `Attempt ${k} for EMAIL_1`,
        calls: [BAD, BAD],
      }));
      const last = { thinking: "Last thought", text: "Now EMAIL_1", calls: [GOOD] };
      const { chat, fetch, write, requests } = converse(variant, 2, ...stopped, last);
      const replies = await chat.say("Copy the file");
      expect(replies.map(({ text }) => text)).toEqual([
        "",
        [...stopped, last].map(({ text }) => text.replace("EMAIL_1", ANN)).join("\n\n"),
        "Done.",
      ]);
      expect(write.mock.calls).toEqual([[{ content: `Ask ${ANN}` }]]);
      expect(fetch.report().results.refused).toBe(2 * n);

      await chat.say("Go on");
      const [retried, ...later] = requests.slice(-3);
      expect(retried.context.split(REASON)).toHaveLength(2 * n + 1);
      for (const request of later) {
        expect(request.context).not.toContain(ANN);
        expect(request.context.split(REASON)).toHaveLength(2 * n + 1);
        for (const { text } of [...stopped, last]) expect(request.context.split(text)).toHaveLength(2);
        if (variant.style === "chained") continue;
        expect(historyOf(request).slice(0, historyOf(retried).length)).toEqual(historyOf(retried));
        const own = JSON.stringify(historyOf(request).slice(historyOf(retried).length));
        expect(own).toContain(variant.style === "chat" ? '"Last thought"' : signatureOf("Last thought"));
        expect(own).not.toContain("Thought");
      }
    },
  );

  it("a value is escaped for the tool's language, and the model tries again where that can't be done", async () => {
    const { fetch, requests } = start(
      1,
      { calls: [{ name: "other", args: { text: "x = 'NAME_1'" } }] },
      { calls: [{ name: "sql", args: { text: "INSERT INTO people VALUES ('NAME_1')" } }] },
    );
    const sql = vi.fn(() => "ok");
    await openChat(variant, fetch, { tools: { sql } }).say('{"surname":"O\'Rourke"}');
    expect(sql.mock.calls).toEqual([[{ text: "INSERT INTO people VALUES ('O''Rourke')" }]]);
    expect(requests[1].context).toContain("has to be escaped");
  });

  it("a model that gives up is heard, and the conversation goes on", async () => {
    const { chat, write } = converse(variant, 2, { calls: [BAD] }, { text: "I can't." });
    expect((await chat.say("Copy the file")).at(-1).text).toBe("I can't.");
    expect((await chat.say("Go on"))[0].text).toBe("Done.");
    expect(write).not.toHaveBeenCalled();
  });

  it("the last stopped call becomes a notice once the retries are used up", async () => {
    const { chat, fetch, write, requests } = converse(variant, 2, ...Array(3).fill({ thinking: "Hm", calls: [BAD] }));
    const reply = (await chat.say("Copy the file")).at(-1);
    expect(reply.text.match(/write was not called/g)).toHaveLength(1);
    expect([requests.length, reply.asksForTools, fetch.report().results.refused]).toEqual([4, false, 3]);
    expect((await chat.say("Go on"))[0].text).toBe("Done.");
    expect(write).not.toHaveBeenCalled();
  });

  it.each([[[BAD, GOOD]], [[GOOD, BAD]]])("a call that passes keeps the turn going with no retry", async (calls) => {
    const { chat, fetch, write, requests } = converse(variant, 2, { calls });
    await chat.say("Copy the file");
    expect(write.mock.calls).toEqual([[{ content: `Ask ${ANN}` }]]);
    expect([requests.length, fetch.report().results.refused]).toEqual([3, 1]);
    expect(requests[2].context).toContain(REASON);
  });

  it.each([
    ["status 429", () => Response.json({ error: {} }, { status: 429 })],
    ["TypeError", () => Promise.reject(new TypeError("fetch failed"))],
  ])("a retry that fails with %s leaves the notice", async (cause, failure) => {
    const { chat, fetch } = converse(variant, 2, { text: "Saving", calls: [BAD] }, failure);
    expect((await chat.say("Copy the file")).at(-1).text).toMatch(/^Saving\n\nwrite was not called/);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(cause)]]);
    expect(fetch.report().results.refused).toBe(1);
    expect((await chat.say("Go on"))[0].text).toBe("Done.");
  });
});

const ASK = { model: "m", max_tokens: 9, messages: [{ role: "user", content: FILE }] };
const ATTEMPTS = [{ text: "One", calls: [BAD] }, { calls: [BAD] }, { text: "Two", calls: [GOOD] }];

describe.each([false, true])("streamed: %s", (stream) => {
  const clientOf = (Client) =>
    new Client({ apiKey: "k", baseURL: "http://127.0.0.1", fetch: start(2, ...ATTEMPTS).fetch });

  it("usage is that of all attempts", async () => {
    const { completions } = clientOf(OpenAI).chat;
    const completion = await (stream ? completions.stream(ASK).finalChatCompletion() : completions.create(ASK));
    expect(completion.usage).toEqual({ prompt_tokens: 33, completion_tokens: 21, total_tokens: 54 });
    const { responses } = clientOf(OpenAI);
    const input = { model: "m", input: FILE };
    const response = await (stream ? responses.stream(input).finalResponse() : responses.create(input));
    expect(response.usage).toMatchObject({ input_tokens: 33, output_tokens: 21, total_tokens: 54 });
    const { messages } = clientOf(Anthropic);
    const message = await (stream ? messages.stream(ASK).finalMessage() : messages.create(ASK));
    expect(message.usage).toEqual({ input_tokens: 33, output_tokens: 21 });
  });

  /** The stand-in holds neither threads nor conversations, so here it isn't shown the requests. */
  function unchecked(...answers) {
    const provider = createProvider(scripted(...answers));
    const sent = [];
    const upstream = (url, init) => {
      sent.push(JSON.parse(init.body));
      if (url.endsWith("conversations")) return Response.json({ id: "conv_1" });
      return provider.fetch(url, { ...init, body: JSON.stringify({ stream }) });
    };
    return {
      sent,
      fetch: createFetch({ protector: createProtector({ mode: "pseudonymize" }), retries: 1, fetch: upstream }),
    };
  }

  it("a thread is continued from the last attempt", async () => {
    const { fetch, sent } = unchecked({ calls: [BAD] }, { text: "No" });
    const text = await (await post(fetch, "messages", { ...ASK, stream, thread: { type: "create" } })).text();
    const thread = { type: "continue", previous_message_id: /"id":"(r\d)"/.exec(text)[1] };
    await (await post(fetch, "messages", { ...ASK, stream, thread })).text();
    expect(sent.slice(1).map(({ thread }) => thread.previous_message_id)).toEqual(["r1", "r2"]);
    expect(sent[1].messages).toMatchObject([{ role: "user", content: [{ tool_use_id: "call_r1_0", is_error: true }] }]);
    expect(JSON.stringify(sent[2])).not.toContain(REASON);
  });

  it("a stored conversation gets each item once", async () => {
    const { fetch, sent } = unchecked({ calls: [BAD] }, { text: "No" });
    await post(fetch, "conversations", {});
    for (const input of [FILE, "Go on"])
      await (await post(fetch, "responses", { conversation: "conv_1", input, stream })).text();
    expect(sent.slice(2).map(({ input }) => input)).toEqual([
      [{ type: "function_call_output", call_id: "call_r1_0", output: expect.stringContaining(REASON) }],
      "Go on",
    ]);
  });
});

describe("a joined stream", () => {
  const streamed = async (path, body) =>
    (await post(start(2, ...ATTEMPTS).fetch, path, { ...body, stream: true })).text();

  it("begins once, ends once, and has one id and no gaps", async () => {
    const chat = await streamed("chat/completions", ASK);
    expect(["[DONE]", '"role"', '"finish_reason":"', '"usage"'].map((part) => chat.split(part).length - 1)).toEqual([
      1, 1, 1, 1,
    ]);
    expect(new Set(eventsIn(chat).map(({ id }) => id)).size).toBe(1);

    const messages = eventsIn(await streamed("messages", ASK)).filter(({ type }) => type !== "content_block_delta");
    expect(messages.map(({ type, index }) => index ?? type)).toEqual([
      "message_start",
      0,
      0,
      1,
      1,
      2,
      2,
      "message_delta",
      "message_stop",
    ]);

    const responses = eventsIn(await streamed("responses", { input: FILE }));
    // A held call's arguments come in a further delta, which repeats the number of the one before.
    const numbers = responses.map(({ sequence_number }) => sequence_number).filter((n, at, all) => n !== all[at - 1]);
    expect(numbers).toEqual([...numbers.keys()]);
    expect(responses.flatMap(({ type, response }) => (response ? `${type} ${response.id}` : []))).toEqual([
      "response.created r1",
      "response.completed r1",
    ]);
  });

  it("sends text before the model is asked again, and a cancel reaches the retry", async () => {
    const provider = createProvider(scripted({ text: "One", calls: [BAD] }));
    let retry: RequestInit | undefined;
    const upstream = (url, init) => {
      if (provider.requests.length === 0) return provider.fetch(url, init);
      retry = init;
      return new Promise((_, reject) => init.signal.addEventListener("abort", () => reject(init.signal.reason)));
    };
    const fetch = createFetch({ protector: createProtector({ mode: "pseudonymize" }), retries: 1, fetch: upstream });
    const headers = { "idempotency-key": "1", "x-api-key": "k" };
    const reader = (await post(fetch, "messages", { ...ASK, stream: true }, { headers })).body.getReader();
    let text = "";
    void (async () => {
      for (let next = await reader.read(); !next.done; next = await reader.read()) text += Buffer.from(next.value);
    })();
    await vi.waitFor(() => expect(retry).toBeDefined());
    expect([text.includes("One"), text.includes("tool_use")]).toEqual([true, false]);
    expect([...retry.headers.keys()]).toEqual(["x-api-key"]);
    await reader.cancel();
    expect(retry.signal.aborted).toBe(true);
    expect(warn).not.toHaveBeenCalled();
  });

  it("gives the provider its signed reasoning and its call's signature whole", async () => {
    const chunk = (delta, finish_reason = null) => ({ id: "c", choices: [{ index: 0, delta, finish_reason }] });
    const detail = (rest) => chunk({ reasoning_details: [{ type: "reasoning.text", index: 0, ...rest }] });
    const call = {
      id: "call_1",
      type: "function",
      extra_content: { google: { thought_signature: "s2" } },
      function: { name: "write", arguments: JSON.stringify(BAD.args) },
    };
    const first = eventStream([
      detail({ text: "Let " }),
      detail({ text: "me" }),
      detail({ signature: "s1" }),
      chunk({ tool_calls: [{ index: 0, ...call }] }, "stop"),
    ]);
    const { fetch, requests } = start(1, first);
    await (await post(fetch, "chat/completions", { ...ASK, stream: true })).text();
    expect(requests[1].body.messages[1]).toEqual({
      role: "assistant",
      content: null,
      reasoning_details: [{ type: "reasoning.text", index: 0, text: "Let me", signature: "s1" }],
      tool_calls: [call],
    });
  });
});

it("a stopped attempt never enters another conversation whose call has the same id", async () => {
  const { fetch, requests } = start(1, { calls: [BAD] }, { calls: [GOOD] });
  const { content } = await (await post(fetch, "messages", ASK)).json();
  const result = { role: "user", content: [{ type: "tool_result", tool_use_id: content[0].id, content: "ok" }] };
  for (const first of [{ role: "user", content: "Another" }, ASK.messages[0]]) {
    await post(fetch, "messages", { messages: [first, { role: "assistant", content }, result] });
  }
  expect(requests.slice(2).map(({ text }) => text.includes(REASON))).toEqual([false, true]);
});

it.each([
  ["by default", undefined, "messages", ASK],
  ["with several choices", 2, "chat/completions", { ...ASK, n: 2 }],
  ["in the background", 2, "responses", { input: FILE, background: true }],
])("the model is not asked again %s", async (_, retries, path, body) => {
  const { fetch, requests } = start(retries, { calls: [BAD] });
  expect(await (await post(fetch, path, body)).text()).toContain("write was not called");
  expect(requests).toHaveLength(1);
});

it.each([-1, 1.5, "2", Number.POSITIVE_INFINITY])("retries: %s is refused", (retries) => {
  expect(() => createFetch({ retries })).toThrow("retries must be a whole number, 0 or more.");
});
