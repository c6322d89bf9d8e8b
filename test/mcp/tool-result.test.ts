import { describe, expect, test } from "vitest";
import { conversation, count, text, textsOf } from "./conversation.ts";

const ROWS = [
  { email: "ann@example.com", pay: 1 },
  { email: "bo@example.com", pay: 2 },
];
const SIFTED = [{ email: "EMAIL_1" }, { email: "EMAIL_2" }];
const rules = [
  { op: "remove", matcher: "$[?@.email].pay" },
  { op: "remove", matcher: "$.pay" },
];
const json = JSON.stringify;

describe("text", () => {
  test.each([
    [' \n{"a": 12345678901234567890}', "a: 12345678901234567890"],
    ['\ufeff{"a": 1, "pay": 2}', "a: 1"],
    ['{"a":1}\r\n\n{"a":2}\n', "[2]{a}:\n  1\n  2"],
    ["{}", "{}"],
    ['{"pay":1}', "{}"],
  ])("%j is JSON", async (given, expected) => {
    expect(textsOf(await conversation({ rules, to: "toon" }).call({ content: [text(given)] }))).toEqual([expected]);
  });

  test.each(["", "42", '"a"', "[1] [2]", "[1]\n2", "[FILE] a.txt", '{"a":1,}', '{"a":1} done'])(
    "%j is not",
    async (given) => {
      expect(textsOf(await conversation({ rules, to: "toon" }).call({ content: [text(given)] }))).toEqual([given]);
    },
  );

  test("blocks keep their order and their other members, and a resource's JSON stays JSON", async () => {
    const blocks = (first, second) => [
      { type: "audio", data: "AAAA", mimeType: "audio/wav" },
      { ...text(first), annotations: { priority: 1 } },
      { type: "resource", resource: { uri: "a://b", mimeType: "application/json", text: json(second) } },
    ];
    const result = await conversation({ rules, to: "toon" }).call({ content: blocks(ROWS[0], ROWS), isError: true });
    expect(result).toEqual({ content: blocks("email: EMAIL_1", SIFTED), isError: true });
  });

  test.each([
    ["a rule fails", { content: [text({ a: ROWS })] }],
    ["its JSON is too deep", { content: [text(`${"[".repeat(1001)}"ann@example.com"${"]".repeat(1001)}`)] }],
    ["it is malformed", { content: json(ROWS) }],
  ])("a result becomes a tool error when %s", async (_name, given) => {
    const { call, warnings, session } = conversation({ rules: [{ op: "move", matcher: "$.a", target: "/no/where" }] });
    expect(await call(given)).toEqual({ content: [text(warnings[0])], isError: true });
    expect(warnings[0]).not.toContain("example.com");
    expect(session.conversation.totals.report().results.withheld).toBe(1);
  });

  test("the totals count the text on both sides, and a repeated finding once", async () => {
    const { call, session } = conversation({ to: "auto" });
    const given = json(ROWS, null, 2);
    const [output] = textsOf(await call({ content: [text(given)], structuredContent: { rows: ROWS } }));
    const tokens = { input: count(given), output: count(output), saved: count(given) - count(output) };
    expect(session.conversation.totals.report()).toMatchObject({ tokens, findings: { email: 2 } });
  });
});

describe("structured content", () => {
  test.each([
    ["equals the text", [ROWS[0]], ROWS[0], [SIFTED[0]], SIFTED[0]],
    ["wraps the text's value", [ROWS], { rows: ROWS }, [SIFTED], { rows: SIFTED }],
    ["wraps the text", [ROWS], { content: json(ROWS) }, [SIFTED], { content: json(SIFTED) }],
    [
      "wraps the text in another layout",
      [ROWS],
      { raw: json(ROWS, null, 1), n: 2 },
      [SIFTED, { n: 2 }],
      { raw: json(SIFTED), n: 2 },
    ],
    ["is wrapped by the text", [{ ok: true, data: ROWS[0] }], ROWS[0], [{ ok: true, data: SIFTED[0] }], SIFTED[0]],
    ["is a part of the text that the rules remove", [{ pay: ROWS }], { rows: ROWS }, [{}], {}],
    ["lists the texts", ROWS, { result: ROWS }, SIFTED, { result: SIFTED }],
    ["lists the blocks", [ROWS], { content: [text(ROWS)] }, [SIFTED], { content: [text(SIFTED)] }],
    ["wraps a number", ["5"], { result: 5 }, ["5"], { result: 5 }],
    ["says what the text is", ["hunter2x"], { password: "hunter2x" }, ["***"], { password: "***" }],
    [
      "adds to the text",
      [ROWS],
      { data: { rows: ROWS, n: 2 }, pay: 3 },
      [SIFTED, { data: { n: 2 } }],
      { data: { rows: SIFTED, n: 2 } },
    ],
    ["has only a summary beside it", ["Found one"], ROWS[0], ["Found one", SIFTED[0]], SIFTED[0]],
    ["alone wraps JSON text", ["Found"], { result: json(ROWS) }, ["Found", SIFTED], { result: json(SIFTED) }],
    ["is an array, with no text", [], ROWS, [SIFTED], SIFTED],
    ["is empty", ["Done"], {}, ["Done"], {}],
  ])(
    "that %s is carried by the text, or kept after the same rules",
    async (_name, texts, structuredContent, expected, kept) => {
      const given = { content: texts.map(text), structuredContent };
      const content = expected.map(text);
      expect(await conversation({ rules }).call(given)).toEqual({ content });
      expect(await conversation({ rules, keepStructured: true }).call(given)).toEqual({
        content: content.slice(0, texts.length),
        structuredContent: kept,
      });
    },
  );

  test("that is null is kept", async () => {
    const given = { content: [text("none")], structuredContent: null };
    expect(await conversation({ keepStructured: true }).call(given)).toEqual(given);
  });

  test("adds no copy of an image or a blob, and keeps those copies whole under a budget", async () => {
    const data = btoa("\0\x89".repeat(9000));
    const content = [
      { type: "image", mimeType: "image/png", data },
      { type: "resource", resource: { uri: "a://b", blob: `AAAA${data.toLowerCase()}` } },
    ];
    const structuredContent = {
      shots: [{ url: `data:image/png;base64,${data}`, width: 3 }],
      file: content[1].resource.blob,
    };
    const { call, session } = conversation();
    const [added] = (await call({ content, structuredContent })).content.slice(2);
    expect([added.text.length < 200, added.text.includes('"width":3')]).toEqual([true, true]);
    const output = count(added.text);
    expect(session.conversation.totals.report().tokens).toEqual({ input: 0, output, saved: -output });
    const kept = await conversation({ keepStructured: true, budget: 200 }).call({ content, structuredContent });
    expect(kept).toEqual({ content, structuredContent });
  });

  test("stays for a tool with an app, and is not cut for a client that shows the app", async () => {
    const tools = [{ name: "chart", _meta: { ui: { resourceUri: "ui://chart" } } }, { name: "plain" }];
    const given = { content: [text("Done")], structuredContent: { points: Array(500).fill("ann@example.com") } };
    const resultsFor = async (capabilities) => {
      const { ask, call } = conversation({ budget: 200 });
      await ask("initialize", { capabilities }, {});
      await ask("tools/list", {}, { tools });
      return [(await call(given, "chart")).structuredContent, (await call(given, "plain")).structuredContent];
    };
    const shown = await resultsFor({ extensions: { "io.modelcontextprotocol/ui": {} } });
    expect(shown).toEqual([{ points: Array(500).fill("EMAIL_1") }, undefined]);
    expect((await resultsFor({}))[0]).toHaveProperty("tamis_more");
  });

  test("has its schema removed, loosened, or left alone where nothing can break it", async () => {
    const outputSchema = {
      type: "object",
      properties: { a: { type: "array", items: { title: "A", enum: [1] } } },
      required: ["a"],
    };
    const listed = async (options) =>
      (await conversation(options).ask("tools/list", {}, { tools: [{ name: "t", outputSchema }] })).tools[0]
        .outputSchema;
    expect(await listed({})).toBeUndefined();
    expect(await listed({ keepStructured: true })).toEqual({
      type: "object",
      properties: { a: { items: { title: "A" } } },
    });
    expect(await listed({ keepStructured: true, protect: null })).toEqual(outputSchema);
  });
});
