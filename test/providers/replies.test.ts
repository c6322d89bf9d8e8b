import { describe, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { post } from "./chats.ts";
import { eventStream } from "./provider.ts";

const ANN = "ann@example.com";
const ASK = { messages: [{ role: "user", content: ANN }], input: ANN };
/** After this, calls are checked. */
const ASK_WITH_MASK = { ...ASK, instructions: "password: fake-Pw-81kq" };

function start(...answers) {
  const sent = [];
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize" }),
    async fetch(_, init) {
      sent.push(init?.body && JSON.parse(init.body));
      const answer = answers.shift();
      return answer instanceof Response ? answer : Response.json(answer);
    },
  });
  return { fetch, sent, ask: async (path, body = ASK) => (await post(fetch, path, body)).json() };
}

const eventsIn = (text) => Array.from(text.matchAll(/^data: (\{.*)/gm), ([, data]) => JSON.parse(data));
const streamed = async (path, events, body = ASK) =>
  eventsIn(await (await post(start(eventStream(events, 5)).fetch, path, body)).text());
const chunk = (delta, finish_reason = null, index = 0) => ({ choices: [{ index, delta, finish_reason }] });
const said = (text, id = "m1") => ({
  type: "message",
  id,
  role: "assistant",
  content: [{ type: "output_text", text }],
});
const textOf = ({ output }) => output.at(-1).content[0].text;

describe("a stream", () => {
  it("is held only while it may be part of a pseudonym, and a cancel reaches the provider", async () => {
    let provider: ReadableStreamDefaultController;
    const cancel = vi.fn();
    const body = new ReadableStream({ start: (controller) => (provider = controller), cancel });
    const { fetch } = start(new Response(body, { headers: { "content-type": "text/event-stream" } }));
    const reader = (await post(fetch, "chat/completions", ASK)).body.getReader();
    const got = [];
    for (const content of ["Hello, ", "write to EM", "AIL_", "1", " now", " EM", "U"]) {
      provider.enqueue(Buffer.from(`data: ${JSON.stringify(chunk({ content }))}\n\n`));
      got.push(eventsIn(Buffer.from((await reader.read()).value).toString())[0].choices[0].delta.content);
    }
    expect(got).toEqual(["Hello, ", "write to ", "", "", `${ANN} now`, " ", "EMU"]);
    await reader.cancel();
    await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
  });

  it.each(["chat/completions", "responses", "messages"])("of %s passes what it doesn't know as it is", async (path) => {
    const text = [
      ": keep-alive",
      "retry: 500",
      'event: new\nid: 7\ndata: {"type": "new",\ndata:  "n": 1.0, "text": "EMAIL_1"}',
      "data: not JSON",
      'event: error\ndata: {"type":"error","error":{"message":"EMAIL_1"}}',
      "data: [DONE]\n\n",
    ].join("\n\n");
    const headers = { "content-type": "text/event-stream", "x-ratelimit-remaining-tokens": "9", "content-length": "1" };
    const response = await post(start(new Response(text.replaceAll("\n", "\r\n"), { headers })).fetch, path, ASK);
    expect(await response.text()).toBe(text);
    expect([...response.headers.keys()]).toEqual(["content-type", "x-ratelimit-remaining-tokens"]);
  });

  it("keeps choices apart, and gives what it holds when it finishes or breaks off", async () => {
    const events = await streamed("chat/completions", [
      chunk({ content: "EMA" }),
      chunk({ content: "a EMAIL_1" }, null, 1),
      chunk({ content: "IL_1" }, "length"),
    ]);
    const choices = events.flatMap(({ choices }) => choices);
    const textAt = (at) => choices.map(({ index, delta }) => (index === at && delta.content) || "").join("");
    expect([textAt(0), textAt(1)]).toEqual([ANN, `a ${ANN}`]);
    expect(choices.findLast(({ index }) => index === 0).finish_reason).toBe("length");
  });

  it.each([[ASK], [ASK_WITH_MASK]])(
    "restores whole calls that have no index, and keeps their signatures",
    async (body) => {
      const call = (id, to) => ({
        id,
        function: { name: "f", arguments: `{"to":"${to}"}` },
        extra_content: { google: { thought_signature: "EMAIL_1" } },
      });
      const events = await streamed(
        "chat/completions",
        [chunk({ tool_calls: [call("a", "EMAIL_1"), call("b", "EMAIL_1")] }, "stop")],
        body,
      );
      expect(events.flatMap(({ choices }) => choices[0].delta.tool_calls ?? [])).toEqual([
        call("a", ANN),
        call("b", ANN),
      ]);
    },
  );

  it("stops a patch that holds a mask, and restores one that doesn't", async () => {
    const events = (diff) => {
      const item = {
        type: "apply_patch_call",
        id: "p",
        call_id: "c",
        operation: { type: "update_file", path: "a", diff },
      };
      return [
        {
          type: "response.output_item.added",
          output_index: 0,
          item: { ...item, operation: { ...item.operation, diff: "" } },
        },
        { type: "response.apply_patch_call_operation_diff.delta", output_index: 0, delta: diff },
        { type: "response.output_item.done", output_index: 0, item },
      ];
    };
    const passed = await streamed("responses", events("+to: EMAIL_1"), ASK_WITH_MASK);
    expect([passed.map(({ delta }) => delta ?? "").join(""), passed.at(-1).item.operation.diff]).toEqual([
      `+to: ${ANN}`,
      `+to: ${ANN}`,
    ]);
    expect(JSON.stringify(await streamed("responses", events("+password: ***"), ASK_WITH_MASK))).not.toContain(
      "apply_patch_call",
    );
  });
});

describe("a reply", () => {
  it("that is an error passes untouched, and so does an abort", async () => {
    const error = new Response("EMAIL_1", { status: 429, headers: { "retry-after": "3" } });
    expect(await post(start(error).fetch, "messages", ASK)).toBe(error);
    const fetch = createFetch({ fetch: async (_, { signal }) => signal.throwIfAborted() });
    await expect(post(fetch, "messages", ASK, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
  });

  it("keeps the spelling of numbers in arguments, whether or not calls are checked", async () => {
    const call = { type: "function_call", call_id: "c", name: "f", arguments: '{"x": 1.0, "to": "EMAIL_1"}' };
    for (const body of [ASK, ASK_WITH_MASK]) {
      const { output } = await start({ output: [call] }).ask("responses", body);
      expect(output[0].arguments).toBe(`{"x": 1.0, "to": "${ANN}"}`);
    }
  });

  it("gives what was held before an error that ends its stream", async () => {
    const error = { error: { message: "Overloaded" } };
    const events = await streamed("chat/completions", [chunk({ content: "To EMAIL_1" }), error]);
    expect(events.map((event) => event.choices?.[0].delta.content ?? event)).toEqual(["To ", ANN, error]);
  });

  it("has its citations moved with its text", async () => {
    const item = said("😀 EMAIL_1 is here");
    item.content[0].annotations = [{ type: "url_citation", start_index: 13, end_index: 17 }];
    const [{ text, annotations }] = (await start({ output: [item] }).ask("responses")).output[0].content;
    expect([...text].slice(annotations[0].start_index, annotations[0].end_index).join("")).toBe("here");
  });

  it("is restored in a stored conversation, in the background, and after compaction", async () => {
    const compaction = { type: "compaction", encrypted_content: "sealed" };
    const output = [said("EMAIL_1")];
    const { ask, fetch } = start(
      { id: "c1" },
      { id: "r1", output: [] },
      { id: "r1", output },
      { id: "r2", output },
      { output: [compaction] },
      { output },
      { output },
    );
    await ask("conversations", { items: ASK.messages });
    await ask("responses", { conversation: "c1", input: "Who?", background: true });
    expect(textOf(await (await fetch("http://127.0.0.1/v1/responses/r1")).json())).toBe(ANN);
    expect(textOf(await ask("responses", { conversation: { id: "c1" }, input: "Who?" }))).toBe(ANN);
    await ask("responses/compact", { previous_response_id: "r2" });
    expect(textOf(await ask("responses", { input: [compaction] }))).toBe(ANN);
    expect(textOf(await ask("responses", { input: "Who?" }))).toBe("EMAIL_1");
  });

  it("in an Anthropic thread is restored, and the provider gets a result for a stopped call", async () => {
    const call = { type: "tool_use", id: "t1", name: "write", input: { password: "***" } };
    const { ask, sent } = start(
      { id: "m1", content: [call], stop_reason: "tool_use" },
      { content: [{ type: "text", text: "EMAIL_1" }] },
    );
    expect((await ask("messages", { ...ASK_WITH_MASK, thread: { type: "create" } })).stop_reason).toBe("end_turn");
    const thread = { type: "continue", previous_message_id: "m1" };
    expect((await ask("messages", { thread, messages: [{ role: "user", content: "Who?" }] })).content[0].text).toBe(
      ANN,
    );
    expect(sent[1].messages[0].content).toMatchObject([{ tool_use_id: "t1", is_error: true }, { text: "Who?" }]);
  });
});
