import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openVault } from "../../src/entries/node.ts";
import { conversation, message, text, textsOf } from "../mcp/conversation.ts";
import { folder } from "../support/cli.ts";
import { recording } from "./stand-ins.ts";

const user = (content) => ({ role: "user", content });
const call = (id, args) => ({
  role: "assistant",
  tool_calls: [{ id, type: "function", function: { name: "find", arguments: JSON.stringify(args) } }],
});
const result = (id, content) => ({ role: "tool", tool_call_id: id, content });
const RENAME = [{ op: "rename", matcher: "$.a", target: "qzowner" }];

function chat({ protect = {}, onCall, ...options } = {}) {
  const { recognizer, ...record } = recording({ onCall });
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const sent = [];
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize", recognizers: [recognizer], ...protect }),
    to: "json-compact",
    ...options,
    async fetch(_, { body }) {
      sent.push(JSON.parse(body).messages);
      return Response.json({ choices: [{ index: 0, message: { role: "assistant", content: "Hi PROJECT_1" } }] });
    },
  });
  async function send(messages, through = fetch, signal = undefined) {
    const init = { method: "POST", body: JSON.stringify({ messages }), signal };
    const { choices, error } = await (await through("/chat/completions", init)).json();
    return error?.message ?? choices[0].message.content;
  }
  return { fetch, send, sent, warn, ...record };
}

describe("createFetch", () => {
  it("asks once about prompts, arguments and results, and restores the reply", async () => {
    const { send, sent, calls, fetch } = chat();
    const log = `found ${JSON.stringify({ pad: "x".repeat(500), qzdora: 1 })}\nby qzemil`;
    const messages = [
      user("😀 qzabel"),
      call("1", { q: "qzbruno" }),
      result("1", '[{"by":"qzcarla"}]'),
      result("2", log),
    ];
    expect(await send(messages)).toBe("Hi qzabel");
    expect(sent[0].slice(0, 3)).toEqual([
      user("😀 PROJECT_1"),
      call("1", { q: "PROJECT_2" }),
      result("1", '[{"by":"PROJECT_3"}]'),
    ]);
    expect(JSON.stringify(sent)).not.toContain("qz");
    expect([calls.length, fetch.report().findings]).toEqual([1, { project: 5 }]);
  });

  it("doesn't ask again about history, even after its start has changed", async () => {
    const { send, sent, calls } = chat();
    await send([user("qzabel"), user("two")]);
    await send([user("qzabel"), user("two"), user("three")]);
    await send([user("new"), user("qzabel"), user("two"), user("three")]);
    expect(calls).toEqual([["qzabel", "two"], ["three"], ["new"]]);
    expect(sent[2][1]).toEqual(user("PROJECT_1"));
  });

  it("keeps users apart", async () => {
    const { send, fetch, shown } = chat();
    expect(await send([user("qzabel"), user("hello")], fetch.forUser("ann"))).toBe("Hi qzabel");
    expect(await send([user("qzbruno"), user("hello")], fetch.forUser("bo"))).toBe("Hi qzbruno");
    expect(shown()).toEqual(["qzabel", "hello", "qzbruno", "hello"]);
  });

  it("asks about what a rule brings, and counts and withholds nothing for the extra run", async () => {
    const { send, sent, fetch, warn } = chat({ rules: RENAME });
    await send([user("qzabel"), result("1", "qzbruno"), result("2", '{"a":"qzcarla"}')]);
    expect(sent[0].map(({ content }) => content)).toEqual(["PROJECT_1", "PROJECT_2", '{"PROJECT_3":"PROJECT_4"}']);
    expect(fetch.report()).toMatchObject({ results: { total: 2, withheld: 0 }, findings: { project: 4 } });
    expect(warn).not.toHaveBeenCalled();
  });

  it("hides in what a budget cuts, and in a text whose layout is kept", async () => {
    const rows = JSON.stringify(
      Array.from({ length: 300 }, (_, n) => ({ n, by: `${n} qzabel` })),
      null,
      1,
    );
    for (const options of [{ budget: 200 }, { editing: true }]) {
      const { send, sent } = chat(options);
      await send([result("1", rows)]);
      expect(sent[0][0].content).toContain("PROJECT_1");
      expect(sent[0][0].content).not.toContain("qz");
    }
  });

  it("sends nothing after a failure, and all once the recognizer is back", async () => {
    let isDown = true;
    const { send, sent } = chat({ onCall: async () => isDown && Promise.reject(new Error("qzabel")) });
    expect(await send([user("qzabel")])).toMatch(/^tamis withheld a message. The recognizer failed(?!.*qz)/);
    expect(sent).toEqual([]);
    isDown = false;
    await send([user("qzabel")]);
    expect(sent).toEqual([[user("PROJECT_1")]]);
  });

  it("stops waiting when its caller cancels, and tells the recognizer", async () => {
    const asked = Promise.withResolvers();
    const silent = (_, { signal }) => new Promise(() => asked.resolve(signal));
    const { send, sent, fetch, warn } = chat({ protect: { recognizers: [silent] } });
    const controller = new AbortController();
    const outcome = send([user("qzabel")], fetch, controller.signal);
    const signal = await asked.promise;
    controller.abort();
    await expect(outcome).rejects.toBe(controller.signal.reason);
    expect([signal.aborted, sent, warn.mock.calls]).toEqual([true, [], []]);
  });

  it("holds no lock while it asks, and serves other requests meanwhile", async () => {
    const path = join(folder(), "vault");
    const vaultFile = await openVault(path);
    const [asked, answered] = [Promise.withResolvers(), Promise.withResolvers()];
    let count = 0;
    const onCall = async () => {
      if (count++ > 0) return;
      asked.resolve();
      await answered.promise;
    };
    const { send, sent } = chat({ protect: { vault: vaultFile.vault }, vaultFile, onCall });
    const slow = send([user("qzabel")]);
    await asked.promise;
    expect(existsSync(`${path}.lock`)).toBe(false);
    await send([user("qzbruno")]);
    answered.resolve();
    await slow;
    expect(sent).toEqual([[user("PROJECT_1")], [user("PROJECT_2")]]);
    expect((await openVault(path)).vault.size).toBe(2);
  });
});

describe("the MCP proxy", () => {
  function proxy({ onCall, ...options } = {}) {
    const { recognizer, ...record } = recording({ onCall });
    return { ...conversation({ protect: { recognizers: [recognizer] }, ...options }), ...record };
  }

  it("asks once about a result's texts and not its images, and restores arguments", async () => {
    const { call, sent, calls } = proxy({ keepStructured: true });
    const image = { type: "image", mimeType: "image/png", data: "QUJD".repeat(100) };
    const structuredContent = { rows: [{ by: "qzabel" }], more: "qzbruno", picture: image.data };
    const hidden = await call({
      content: [text([{ by: "qzabel" }]), image],
      structuredContent,
      _meta: { a: "qzcarla" },
    });
    expect(textsOf(hidden)[0]).toBe('[{"by":"PROJECT_1"}]');
    expect(JSON.stringify(hidden)).not.toContain("qz");
    expect(calls).toHaveLength(1);
    expect(calls[0].join()).not.toContain("QUJD");
    expect((await sent("tools/call", { name: "t", arguments: { q: "PROJECT_1" } })).arguments).toEqual({ q: "qzabel" });
  });

  it("covers resources, lists of tools, errors, notifications and the server's log", async () => {
    const { ask, client, server, framed, calls } = proxy();
    const blob = Buffer.from("by qzbruno").toString("base64");
    const tool = { name: "t", description: "for qzcarla", inputSchema: { properties: { a: { enum: ["qzdora"] } } } };
    await client(message({ id: 1, method: "tools/call", params: { name: "t" } }));
    const outputs = [
      await ask(
        "resources/read",
        {},
        {
          contents: [
            { uri: "a://b", text: "qzabel" },
            { uri: "a://c", blob },
          ],
        },
      ),
      await ask("tools/list", {}, { tools: [tool] }),
      await server(message({ id: 1, error: { code: 1, message: "no qzemil" } })),
      await server(message({ method: "notifications/message", params: { level: "info", data: { qzfritz: 1 } } })),
    ];
    expect(JSON.stringify(outputs).match(/qz|PROJECT_\d/g)).toEqual([1, 3, 4, 5, 6].map((n) => `PROJECT_${n}`));
    expect(atob(outputs[0].contents[1].blob)).toBe("by PROJECT_2");
    expect(await framed.log(Buffer.from("saw qzgerda\n"))).toBe("saw ***\n");
    expect(calls).toHaveLength(5);
  });

  it("asks about what a rule brings to a task's result", async () => {
    const { ask, warnings } = proxy({ rules: RENAME });
    const hidden = await ask("tasks/result", { taskId: "1" }, { content: [text({ a: 1 })] });
    expect([textsOf(hidden), warnings]).toEqual([['{"PROJECT_1":1}'], []]);
  });

  it("withholds a result and a line of the log after a failure", async () => {
    const { call, framed, warnings } = proxy({ onCall: () => Promise.reject(new Error("qzabel")) });
    const hidden = await call({ content: [text("qzabel")] });
    expect(hidden).toMatchObject({ isError: true, content: [text(warnings[0])] });
    expect(await framed.log(Buffer.from("qzabel\n"))).toBe("");
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/The recognizer failed(?!.*qz)/)));
  });
});
