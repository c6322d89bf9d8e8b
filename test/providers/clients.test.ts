import { createAnthropic } from "@ai-sdk/anthropic";
import { createOpenAI } from "@ai-sdk/openai";
import { ChatAnthropic } from "@langchain/anthropic";
import { BaseLanguageModel } from "@langchain/core/language_models/base";
import { ChatOpenAI } from "@langchain/openai";
import { generateText, jsonSchema, stepCountIs, streamText, tool } from "ai";
import { createAgent, tool as langChainTool } from "langchain";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openChat, scripted, VARIANTS } from "./chats.ts";
import { createProvider } from "./provider.ts";

// LangChain would download a tokenizer to estimate a stream's usage.
vi.spyOn(BaseLanguageModel.prototype, "getNumTokens").mockResolvedValue(1);

const ORDERS = Array.from({ length: 300 }, (_, n) => ({ order: n, email: `buyer${n}@example.com`, internal: "x-ray" }));
const SCHEMA = { type: "object", properties: {}, additionalProperties: true };

function aiSdk(modelOf, stream) {
  return async ({ url, fetch, tools, prompt }) => {
    const entries = Object.entries(tools).map(([name, execute]) => [
      name,
      tool({ inputSchema: jsonSchema(SCHEMA), execute }),
    ]);
    const model = modelOf({ apiKey: "k", baseURL: `${url}/v1`, fetch });
    const options = {
      model,
      prompt,
      tools: Object.fromEntries(entries),
      stopWhen: stepCountIs(9),
      maxOutputTokens: 99,
    };
    return (await (stream ? streamText : generateText)(options)).text;
  };
}

function langChain(modelOf, streaming) {
  return async ({ url, fetch, tools, prompt }) => {
    const agent = createAgent({
      model: modelOf({ model: "m", apiKey: "k", streaming }, url, fetch),
      tools: Object.entries(tools).map(([name, run]) =>
        langChainTool((args) => run(args), { name, description: name, schema: SCHEMA }),
      ),
    });
    return (await agent.invoke({ messages: [{ role: "user", content: prompt }] })).messages.at(-1).text;
  };
}

const official =
  (variant) =>
  async ({ url, fetch, tools, prompt }) =>
    (await openChat(variant, fetch, { url, tools }).say(prompt)).at(-1).text;

const langChainOpenAi = (useResponsesApi) => (options, url, fetch) =>
  new ChatOpenAI({ ...options, useResponsesApi, configuration: { baseURL: `${url}/v1`, fetch } });
const langChainAnthropic = (options, url, fetch) =>
  new ChatAnthropic({ ...options, anthropicApiUrl: url, clientOptions: { fetch } });

const CLIENTS = [
  ...VARIANTS.map((variant) => [`the official client, ${variant.style}`, variant.stream, official(variant)]),
  ...[false, true].flatMap((stream) => [
    ["the AI SDK, chat", stream, aiSdk((options) => createOpenAI(options).chat("m"), stream)],
    ["the AI SDK, responses", stream, aiSdk((options) => createOpenAI(options).responses("m"), stream)],
    ["the AI SDK, messages", stream, aiSdk((options) => createAnthropic(options)("m"), stream)],
    ["LangChain, chat", stream, langChain(langChainOpenAi(false), stream)],
    ["LangChain, responses", stream, langChain(langChainOpenAi(true), stream)],
    ["LangChain, messages", stream, langChain(langChainAnthropic, stream)],
  ]),
];

async function start(model, options) {
  const provider = createProvider(model);
  const { url, close } = await provider.listen();
  onTestFinished(close);
  const fetch = createFetch({ protector: createProtector({ mode: "pseudonymize" }), ...options });
  return { url, fetch, requests: provider.requests };
}

describe.each(CLIENTS)("%s, streamed: %s", (_, __, run) => {
  it("runs a tool loop with rules, a budget and tamis_more, and the provider sees no value", async () => {
    const lastEmail = ({ context }) => context.match(/EMAIL_\d+/g).at(-1);
    const { url, fetch, requests } = await start(
      scripted(
        {
          thinking: "Look up EMAIL_1",
          text: "Looking for EMAIL_1",
          calls: [{ name: "orders", args: { of: "EMAIL_1" } }],
        },
        ({ text }) => ({
          calls: [{ name: "tamis_more", args: { id: /tamis_more \{\W+id\W+(\w+)/.exec(text)[1], path: "$[171]" } }],
        }),
        (seen) => ({ calls: [{ name: "send", args: { to: lastEmail(seen) } }] }),
        (seen) => ({ text: `Sent for EMAIL_1 to ${lastEmail(seen)}` }),
      ),
      { budget: 300, tools: { orders: { rules: [{ op: "remove", matcher: "$..internal" }] } } },
    );
    const calls = [];
    const logged = (result) => (args) => calls.push(args) && result;
    const tools = { orders: logged(JSON.stringify(ORDERS)), send: logged("sent"), tamis_more: fetch.tool.run };
    expect(await run({ url, fetch, tools, prompt: "I am ann@example.com" })).toBe(
      "Sent for ann@example.com to buyer171@example.com",
    );
    expect(calls).toEqual([{ of: "ann@example.com" }, { to: "buyer171@example.com" }]);
    expect(requests).toHaveLength(4);
    for (const { text } of requests) expect(text).not.toMatch(/@example|x-ray|LITERAL/);
    expect(fetch.report()).toMatchObject({ results: { total: 2, cut: 1, withheld: 0 } });
  });

  it("runs only the call that the model makes once it is told why its first was stopped", async () => {
    const attempt = (text, content) => ({
      thinking: `On ${text}`,
      text,
      calls: [{ name: "write", args: { content } }],
    });
    const model = scripted(
      { calls: [{ name: "read", args: {} }] },
      attempt("first", "password: ***"),
      attempt("second", "fine"),
    );
    const { url, fetch, requests } = await start(model, { retries: 1 });
    const written = [];
    const tools = { read: () => "password: fake-Pw-81kq", write: ({ content }) => `${written.push(content)}` };
    expect(await run({ url, fetch, tools, prompt: "Copy it" })).toBe("Done.");
    expect(written).toEqual(["fine"]);
    expect(requests).toHaveLength(4);
    expect(requests[3].context.match(/"first"|tamis stopped|"second"/g)).toEqual([
      '"first"',
      "tamis stopped",
      '"second"',
    ]);
  });

  it("never runs a call that writes a mask back, and runs the one beside it", async () => {
    const writes = [
      { name: "write", args: { content: "password: ***" } },
      { name: "write", args: { content: "fine" } },
    ];
    const { url, fetch, requests } = await start(scripted({ calls: [{ name: "read", args: {} }] }, { calls: writes }));
    const written = [];
    const tools = { read: () => "password: fake-Pw-81kq", write: ({ content }) => `${written.push(content)}` };
    expect(await run({ url, fetch, tools, prompt: "Copy it" })).toBe("Done.");
    expect(written).toEqual(["fine"]);
    expect(requests.at(-1).text).toContain("tamis stopped this call");
  });
});
