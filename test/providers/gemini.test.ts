import { createGoogleGenerativeAI } from "@ai-sdk/google";
import { GoogleGenAI } from "@google/genai";
import { generateText, jsonSchema, stepCountIs, streamText, tool } from "ai";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { scripted } from "./chats.ts";
import { arrayOf, chunkOf, createGemini, eventsOf, inPieces, SIGNATURE } from "./gemini-provider.ts";

const ANN = "ann@fakecorp.com";
const ORIGIN = "http://127.0.0.1";
const ORDERS = Array.from({ length: 40 }, (_, n) => ({ order: n, email: `buyer${n}@fakecorp.com`, internal: "x-ray" }));

function setUp(model, options = {}, characters = 3) {
  const provider = createGemini(model, characters);
  const protector = createProtector({ mode: "pseudonymize" });
  const fetch = createFetch({ protector, fetch: provider.fetch, ...options });
  const ai = new GoogleGenAI({ apiKey: "k", httpOptions: { baseUrl: ORIGIN, fetch } });
  const post = (path, body) => fetch(`${ORIGIN}/v1beta/${path}`, { method: "POST", body: JSON.stringify(body) });
  return { ai, fetch, post, requests: provider.requests };
}

const ask = (text) => ({ contents: [{ role: "user", parts: [{ text }] }] });
const partsIn = (chunks) => chunks.flatMap(({ candidates }) => candidates?.[0].content?.parts ?? []);
const textIn = (chunks) =>
  partsIn(chunks)
    .map(({ text, thought }) => (thought ? "" : (text ?? "")))
    .join("");
const lastResponse = ({ body }) => body.contents.at(-1).parts[0].functionResponse.response;

/** A tool loop through the chat of Google's client, which keeps each chunk of a stream as a turn. */
const google =
  (stream) =>
  ({ ai }, tools) => {
    const functionDeclarations = Object.keys(tools).map((name) => ({ name }));
    const chat = ai.chats.create({ model: "gemini-x", config: { tools: [{ functionDeclarations }] } });
    return async (prompt) => {
      for (let message = prompt; ;) {
        const chunks = stream
          ? await Array.fromAsync(await chat.sendMessageStream({ message }))
          : [await chat.sendMessage({ message })];
        const calls = partsIn(chunks).flatMap(({ functionCall }) => functionCall ?? []);
        if (calls.length === 0) return textIn(chunks);
        message = [];
        for (const { name, args } of calls)
          message.push({ functionResponse: { name, response: { output: await tools[name](args) } } });
      }
    };
  };

const aiSdk =
  (stream) =>
  ({ fetch }, tools) => {
    const inputSchema = jsonSchema({ type: "object", properties: {} });
    const options = {
      model: createGoogleGenerativeAI({ apiKey: "k", baseURL: `${ORIGIN}/v1beta`, fetch })("gemini-2.5-pro"),
      tools: Object.fromEntries(Object.entries(tools).map(([name, execute]) => [name, tool({ inputSchema, execute })])),
      stopWhen: stepCountIs(9),
    };
    const messages = [];
    return async (content) => {
      messages.push({ role: "user", content });
      const result = await (stream ? streamText : generateText)({ ...options, messages });
      messages.push(...(await result.responseMessages));
      return result.text;
    };
  };

describe.each([
  ["Google's client", google(false)],
  ["Google's client, streamed", google(true)],
  ["the AI SDK", aiSdk(false)],
  ["the AI SDK, streamed", aiSdk(true)],
])("%s", (_, openChat) => {
  it("runs a tool loop with each tool's own rules, a budget and tamis_more", async () => {
    const mailed = [];
    const moreOf = (seen) => ({
      id: /"?id"?:\W*(\w+)/.exec(Object.values(lastResponse(seen)).at(-1).split("tamis_more").at(-1))[1],
      path: "$[39]",
    });
    const context = setUp(
      scripted(
        {
          thinking: "EMAIL_1 asks.",
          calls: [
            { name: "orders", args: { of: "EMAIL_1" } },
            { name: "stock", args: {} },
          ],
        },
        (seen) => ({ calls: [{ name: "tamis_more", args: moreOf(seen) }] }),
        { text: "Writing.", calls: [{ name: "mail", args: { to: "EMAIL_41" } }] },
        { text: "I wrote to EMAIL_41 for EMAIL_1" },
      ),
      { budget: 200, tools: { orders: { rules: [{ op: "remove", matcher: "$[*].internal" }] } } },
    );
    const say = openChat(context, {
      orders: ({ of }) => (of === ANN ? ORDERS : []),
      stock: () => ({ internal: "shelf 4" }),
      mail: ({ to }) => mailed.push(to),
      tamis_more: context.fetch.tool.run,
    });
    expect(await say(`What has ${ANN} ordered?`)).toBe(`I wrote to buyer39@fakecorp.com for ${ANN}`);
    expect(mailed).toEqual(["buyer39@fakecorp.com"]);
    const sent = context.requests.map(({ text }) => text).join();
    expect(sent).not.toMatch(/fakecorp|x-ray|LITERAL/);
    expect(sent).toContain("shelf 4");
    const histories = context.requests.map(({ body }) => JSON.stringify(body.contents).slice(0, -1));
    for (const [index, history] of histories.slice(1).entries()) expect(history).toContain(histories[index]);
  });

  it("hides a restored name that is also a word when the reply comes back", async () => {
    const context = setUp(
      scripted({ calls: [{ name: "who", args: {} }] }, { text: "So, NAME_1 it is." }, { text: "Yes." }),
    );
    const say = openChat(context, { who: () => ({ first_name: "Will" }) });
    expect(await say("Who?")).toBe("So, Will it is.");
    await say("Sure?");
    expect(context.requests[2].body.contents.at(-2).parts).toEqual([
      { text: "So, NAME_1 it is.", thoughtSignature: expect.stringContaining(SIGNATURE) },
    ]);
  });

  const masking = () => ({ protector: createProtector({ mode: "mask" }) });
  const read = { calls: [{ name: "read", args: {} }] };
  const damage = { name: "write", args: { text: "password = ***" } };
  const toolsInto = (written) => ({
    read: () => `password = ${["fake", "Pw4", "Zq81x"].join("-")}`,
    write: ({ text }) => written.push(text),
  });

  it("moves the signature of a stopped call to the next one", async () => {
    const written = [];
    const context = setUp(scripted(read, { calls: [damage, { name: "write", args: { text: "fine" } }] }), masking());
    expect(await openChat(context, toolsInto(written))("Go.")).toBe("Done.");
    expect(written).toEqual(["fine"]);
    expect(context.requests[2].text).toContain("write was not called");
  });

  it("lets the model try again, and sends the attempts back as they were", async () => {
    const written = [];
    const again = { text: "Again.", calls: [{ name: "write", args: { text: "fine" } }] };
    const context = setUp(scripted(read, { text: "Saving.", calls: [damage] }, again), { ...masking(), retries: 1 });
    expect(await openChat(context, toolsInto(written))("Go.")).toBe("Done.");
    expect(written).toEqual(["fine"]);
    const [retry, next] = context.requests.slice(2).map(({ body }) => body.contents);
    expect(lastResponse(context.requests[2]).error).toContain("tamis");
    expect(next.slice(0, retry.length)).toEqual(retry);
    expect(next[retry.length].parts).toMatchObject([{ text: "Again." }, { functionCall: { name: "write" } }]);
  });
});

describe("a request", () => {
  it("is protected in both spellings, and with an object in a list's place", async () => {
    const { post, requests } = setUp(scripted());
    await post("models/m:generateContent", {
      system_instruction: { parts: { text: `Serve ${ANN}.` } },
      contents: {
        parts: [{ inline_data: { mime_type: "text/plain", data: btoa(`to ${ANN}`) } }, { text: ANN, thought: true }],
      },
      tools: [{ function_declarations: [{ name: "f", description: `As ${ANN}` }] }],
      tool_config: { function_calling_config: { mode: "ANY", stream_function_call_arguments: true } },
      labels: { owner: ANN },
    });
    expect(requests[0].body).toEqual({
      system_instruction: { parts: { text: "Serve EMAIL_1." } },
      contents: {
        parts: [
          { inline_data: { mime_type: "text/plain", data: btoa("to EMAIL_1") } },
          { text: "EMAIL_1", thought: true },
        ],
      },
      tools: [{ function_declarations: [{ name: "f", description: "As EMAIL_1" }] }],
      tool_config: { function_calling_config: { mode: "ANY", stream_function_call_arguments: false } },
      labels: { owner: "EMAIL_1" },
    });
  });

  const mask = (matcher) => ({ to: "json-compact", tools: { f: { rules: [{ op: "mask", matcher }] } } });
  it.each([
    ["its output", mask("$.pin"), { output: { pin: "a", n: 1 } }, { output: { pin: "***", n: 1 } }],
    ["JSON in a string", mask("$.pin"), { result: '{"pin":"a"}' }, { result: '{"pin":"***"}' }],
    ["the whole object", mask("$.pin"), { pin: "a", n: 1 }, { pin: "***", n: 1 }],
    [
      "a member that is the tool's own",
      mask("$.result.pin"),
      { result: { pin: "a" } },
      { result: { result: { pin: "***" } } },
    ],
    [
      "an error, which keep spares",
      { tools: { f: { rules: [{ op: "keep", matcher: "$.a" }] } }, to: "json" },
      { error: { why: "down" } },
      { error: { why: "down" } },
    ],
    ["an object in another notation", { to: "toon" }, { a: 1, b: ANN }, { output: "a: 1\nb: EMAIL_1" }],
  ])("has rules applied to %s", async (_, options, response, expected) => {
    const { post, requests } = setUp(scripted(), options);
    const turns = [
      { role: "model", parts: [{ function_call: { name: "f", args: {} } }] },
      { parts: [{ function_response: { name: "f", response } }] },
    ];
    await post("models/m:generateContent", { contents: turns });
    expect(requests[0].body.contents[1].parts[0].function_response.response).toEqual(expected);
  });

  it("for a count or an embedding is protected", async () => {
    const { ai, post, requests } = setUp(() => Response.json({ totalTokens: 3, embeddings: [{ values: [1] }] }));
    expect((await ai.models.countTokens({ model: "m", contents: ANN })).totalTokens).toBe(3);
    await ai.models.embedContent({ model: "m", contents: [ANN], config: { title: ANN } });
    await post("models/m:countTokens", { generateContentRequest: ask(ANN) });
    await post("models/m:embedContent", { content: { parts: [{ text: ANN }] } });
    await post("models/text-embedding-005:predict", { instances: [{ content: ANN, task_type: "RETRIEVAL_QUERY" }] });
    expect(requests.map(({ text }) => [text.includes("EMAIL_1"), text.includes(ANN)])).toEqual(
      Array(5).fill([true, false]),
    );
  });

  it("gets back the values of the cache that it names, and no others", async () => {
    const answer = { text: "EMAIL_1" };
    const cache = () => Response.json({ name: "cachedContents/c1", displayName: "of EMAIL_1" });
    const { ai, requests } = setUp(scripted(cache, cache, answer, answer));
    const made = await ai.caches.create({ model: "m", config: { contents: ANN, displayName: `of ${ANN}` } });
    await ai.caches.update({ name: made.name, config: { ttl: "60s" } });
    const textWith = async (cachedContent) =>
      (await ai.models.generateContent({ model: "m", contents: "Who?", config: { cachedContent } })).text;
    expect([made.displayName, await textWith(made.name), await textWith(undefined)]).toEqual([
      `of ${ANN}`,
      ANN,
      "EMAIL_1",
    ]);
    await expect(textWith("cachedContents/other")).rejects.toThrow(/did not pass through/);
    expect(requests.map(({ text }) => text).join()).not.toContain(ANN);
  });

  it("that deletes a cache passes, though the client gives it a body", async () => {
    const { ai, requests } = setUp(() => Response.json({}));
    await ai.caches.delete({ name: "cachedContents/a" });
    expect(requests.map(({ text }) => text)).toEqual(["{}"]);
  });

  it("for Code Assist is refused, since its results would miss their rules", async () => {
    const { fetch, requests } = setUp(scripted());
    const body = JSON.stringify({ model: "m", request: ask(ANN) });
    const response = await fetch(`${ORIGIN}/v1internal:generateContent`, { method: "POST", body });
    expect([response.status, requests]).toEqual([400, []]);
    expect((await response.json()).error.message).toContain("Code Assist");
  });

  it.each([
    ["bare", (result) => result],
    ["under result", (result) => ({ result })],
    ["under error", (result) => ({ error: { ...result, isError: true } })],
  ])("with an MCP tool's whole result %s gets the rules on its data", async (_, wrap) => {
    const tools = { find: { rules: [{ op: "remove", matcher: "$.internal" }] } };
    const { post, requests } = setUp(scripted(), { tools, to: "json" });
    const resultOf = (data) => ({
      content: [
        { type: "text", text: JSON.stringify(data, null, 2) },
        { type: "image", mimeType: "image/png", data: "iVBORw0KGgo=" },
      ],
      structuredContent: data,
    });
    const response = wrap(resultOf({ email: ANN, internal: "x-ray" }));
    await post("models/m:generateContent", {
      contents: [{ parts: [{ functionResponse: { name: "find", response } }] }],
    });
    expect(lastResponse(requests[0])).toEqual(wrap(resultOf({ email: "EMAIL_1" })));
  });

  it("with files in an MCP tool's result has a text protected, and one that can't be read withheld", async () => {
    const { post, requests } = setUp(scripted());
    const file = (mimeType, text) => ({ type: "resource", resource: { uri: "a://b", mimeType, blob: btoa(text) } });
    const response = { content: [file("text/plain", `To ${ANN}`), file("application/zip", ANN)] };
    await post("models/m:generateContent", { contents: [{ parts: [{ functionResponse: { name: "f", response } }] }] });
    expect(lastResponse(requests[0]).content).toEqual([
      file("text/plain", "To EMAIL_1"),
      { type: "text", text: expect.stringContaining("withheld") },
    ]);
  });

  it("that can't be protected gets an error which each client reads", async () => {
    const { ai, fetch, post, requests } = setUp(scripted());
    const data = btoa("\0\xff");
    const contents = [{ inlineData: { mimeType: "application/zip", data } }];
    await expect(ai.models.generateContent({ model: "m", contents })).rejects.toMatchObject({ status: 400 });
    const say = aiSdk(false)({ fetch }, {});
    await expect(say([{ type: "file", mediaType: "application/zip", data }])).rejects.toThrow(
      /^tamis .*application\/zip/,
    );
    const file = await fetch(`${ORIGIN}/upload/v1/files`, { method: "POST", body: ANN });
    expect(await file.json()).toMatchObject({ error: { code: 400, status: "INVALID_ARGUMENT" } });
    const upload = await post("models/m:batchGenerateContent", ask(ANN));
    expect(await upload.json()).toMatchObject({ error: { code: 400, status: "INVALID_ARGUMENT" } });
    expect(requests).toEqual([]);
  });
});

describe("a reply", () => {
  const chunksIn = async (response, isArray) => {
    const text = await response.text();
    // Google's clients for Python and Go fail on any line that is not data.
    return isArray
      ? JSON.parse(text)
      : text
          .trim()
          .split("\n\n")
          .map((frame) => JSON.parse(frame.replace(/^data: /, "")));
  };
  const streamed = (context, isArray) =>
    context.post(`models/m:streamGenerateContent${isArray ? "" : "?alt=sse"}`, ask(ANN));

  it("is the same in every form, however it is cut", async () => {
    const words = fc.array(fc.constantFrom("EMAIL_1", "EMAIL_12", "é😀", "}", '"', "]", "E", "\n"), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(words, fc.integer({ min: 1, max: 9 }), fc.boolean(), async (list, characters, isArray) => {
        const context = setUp(() => ({ text: list.join(" ") }), {}, characters);
        const chunks = await chunksIn(await streamed(context, isArray), isArray);
        expect(textIn(chunks)).toBe(list.map((word) => (word === "EMAIL_1" ? ANN : word)).join(" "));
        expect(partsIn(chunks).at(-1).thoughtSignature).toContain(SIGNATURE);
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  it.each([false, true])("has its grounding point at the same bytes (streamed: %s)", async (stream) => {
    const text = "Für EMAIL_1 é. Später EMAIL_1 zahlt.";
    const span = { startIndex: Buffer.from(text).indexOf("Später"), endIndex: Buffer.byteLength(text) };
    const end = {
      finishReason: "STOP",
      groundingMetadata: {
        groundingSupports: [{ segment: { ...span, text: "Später EMAIL_1 zahlt." } }],
        webSearchQueries: ["EMAIL_1"],
      },
      citationMetadata: { citationSources: [span] },
    };
    const chunks = [chunkOf([{ text: text.slice(0, 7) }]), chunkOf([{ text: text.slice(7) }], end)];
    const context = setUp(() =>
      stream ? inPieces(arrayOf(chunks), "application/json") : Response.json(chunkOf([{ text }], end)),
    );
    const got = [
      await (stream ? await streamed(context, true) : await context.post("models/m:generateContent", ask(ANN))).json(),
    ].flat();
    const { groundingMetadata, citationMetadata } = got.at(-1).candidates[0];
    const { segment } = groundingMetadata.groundingSupports[0];
    const at = ({ startIndex, endIndex }) => Buffer.from(textIn(got)).subarray(startIndex, endIndex).toString();
    expect([at(segment), segment.text, at(citationMetadata.citationSources[0])]).toEqual(
      Array(3).fill(`Später ${ANN} zahlt.`),
    );
    expect(groundingMetadata.webSearchQueries).toEqual([ANN]);
  });

  it("whose parts split a pseudonym doesn't restore another's value", async () => {
    const parts = [{ text: "EMAIL_1" }, { text: "2, EMAIL_" }, { text: "1." }];
    const { ai } = setUp(() => Response.json(chunkOf(parts, { finishReason: "STOP" })));
    expect((await ai.models.generateContent({ model: "m", contents: ANN })).text).toBe(`EMAIL_12, ${ANN}.`);
  });

  it("that fails in the middle of its stream fails for the client", async () => {
    const error = JSON.stringify({ error: { code: 503, message: "Overloaded.", status: "UNAVAILABLE" } }, null, 2);
    const { ai } = setUp(() =>
      inPieces(`${eventsOf([chunkOf([{ text: "Hi. " }])])}${error}\n`, "text/event-stream", 1000),
    );
    await expect(Array.fromAsync(await ai.models.generateContentStream({ model: "m", contents: ANN }))).rejects.toThrow(
      /Overloaded/,
    );
  });

  it("is restored wherever its array's bytes are cut, or if they come at once", async () => {
    const chunks = ["To EMA", "IL_1 }]", " and EMAIL_1"].map((text, index) =>
      chunkOf([{ text }], index === 2 ? { finishReason: "STOP" } : {}),
    );
    for (const body of [arrayOf(chunks), JSON.stringify(chunks), `${JSON.stringify(chunks)}\n`]) {
      for (const size of [1, 7, 200, 400, body.length]) {
        const context = setUp(() => inPieces(body, "application/json", size));
        expect(textIn(await (await streamed(context, true)).json())).toBe(`To ${ANN} }] and ${ANN}`);
      }
    }
  });

  it("may be an empty array", async () => {
    const context = setUp(() => inPieces("[]", "application/json"));
    expect(await (await streamed(context, true)).json()).toEqual([]);
  });

  it("whose array breaks off does not look whole", async () => {
    const context = setUp(() => inPieces(arrayOf([chunkOf([{ text: "Hi. " }])]).slice(0, -1), "application/json"));
    await expect((await streamed(context, true)).text()).rejects.toThrow(/broke off/);
  });
});
