import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { conversation, count, message, pageOf, text, textsOf } from "./conversation.ts";

const rowsOf = (length, email = (id) => `user${id}@example.com`) =>
  Array.from({ length }, (_, id) => ({ id, email: email(id), state: id % 7 ? "sent" : "held" }));
const tokensOf = (result) =>
  count(textsOf(result).join("\n")) + (result.structuredContent ? count(JSON.stringify(result.structuredContent)) : 0);
/** The last call that a result's hint suggests. */
const hintOf = (result) => JSON.parse(/\{"id":.*\}$/.exec(textsOf(result).at(-1))[0]);

describe("the budget", () => {
  test("holds for all the JSON of a result, whatever its blocks", async () => {
    const size = fc.integer({ min: 1, max: 80 });
    const block = fc.oneof(
      size.map((length) => text({ rows: rowsOf(length) })),
      size.map((length) => ({ type: "resource", resource: { uri: "a://b", text: JSON.stringify(rowsOf(length)) } })),
    );
    const options = fc.record({
      budget: fc.integer({ min: 128, max: 900 }),
      to: fc.constantFrom("auto", "toon", "json"),
      keepStructured: fc.boolean(),
    });
    const holds = async (content, chosen) => {
      const result = await conversation(chosen).call({ content, structuredContent: { rows: rowsOf(20) } });
      expect(result.isError).toBeUndefined();
      expect(tokensOf(result)).toBeLessThanOrEqual(chosen.budget);
      expect(JSON.stringify(result)).not.toContain("example.com");
    };
    await fc.assert(fc.property(fc.array(block, { maxLength: 8 }), options, holds), runs(40));
  });

  const log = Array.from({ length: 900 }, (_, line) => `${line},GET /a/${line},ok`).join("\n");
  test.each([
    ["lines", log],
    ["one long line", "Some words to read. ".repeat(900)],
    ["JSON after a sentence", `Found 300 rows:\n${JSON.stringify(rowsOf(300))}`],
    ["JSON in a fence", `Rows:\n\`\`\`json\n${JSON.stringify(rowsOf(300), null, 2)}\n\`\`\`\nDone.`],
  ])("holds for %s", async (_, body) => {
    const result = await conversation({ budget: 300 }).call({ content: [text(body), text("Two blocks.")] });
    expect(tokensOf(result)).toBeLessThanOrEqual(300);
    expect(textsOf(result)).toEqual([
      expect.stringContaining(" cut"),
      "Two blocks.",
      expect.stringContaining("tamis_more"),
    ]);
    expect(textsOf(result)[0].slice(0, 6)).toBe(body.slice(0, 6));
  });

  test("holds for links, which stay links unless they crowd the result", async () => {
    const holds = async (length, lines, budget) => {
      const links = Array.from({ length }, (_, id) => ({ type: "resource_link", uri: `a://${id}`, name: `n${id}` }));
      const { call, more } = conversation({ budget });
      const result = await call({ content: [...links, text(log.split("\n", lines).join("\n"))] });
      const kept = result.content.filter(({ type }) => type === "resource_link");
      expect(result.isError).toBeUndefined();
      expect(count(textsOf(result).filter(Boolean).join("\n")) + count(JSON.stringify(kept))).toBeLessThan(budget + 2);
      if (length < 3) expect(kept).toEqual(links);
      if (length < 100) return;
      expect(pageOf(await more({ id: hintOf(result).id, find: "a://99" }))[0]).toContain('"name":"n99"');
    };
    const sizes = [fc.constantFrom(1, 2, 10, 30, 100), fc.constantFrom(1, 20, 900), fc.integer({ min: 128, max: 700 })];
    await fc.assert(fc.property(...sizes, holds), runs(30));
  });

  test("holds for the message of a tool's protocol error", async () => {
    const { client, server, more } = conversation({ budget: 200 });
    await client(message({ id: 1, method: "tools/call", params: { name: "a" } }));
    const [{ error }] = (await server(message({ id: 1, error: { code: 7, message: log } }))).toClient;
    expect([error.code, count(error.message) <= 200]).toEqual([7, true]);
    const { id } = hintOf({ content: [text(error.message)] });
    expect(pageOf(await more({ id, find: "/a/450," }))[0]).toBe("451: 450,GET /a/450,ok\n");
  });

  test("holds for a resource, whose JSON stays JSON, but not for the page of an app", async () => {
    const { ask, more } = conversation({ budget: 200 });
    const read = async (uri, body) =>
      (await ask("resources/read", { uri }, { contents: [{ uri, text: body }] })).contents;
    const [cut, hint] = await read("a://b", JSON.stringify(rowsOf(300), null, 2));
    expect(count(`${cut.text}\n${hint.text}`)).toBeLessThanOrEqual(200);
    expect(JSON.parse(cut.text)[0].id).toBe(0);
    expect(pageOf(await more({ ...hintOf({ content: [hint] }), path: "$[299].email" }))[0]).toBe("EMAIL_300");
    expect(await read("a://c", '{ "small":  1.0 }')).toEqual([{ uri: "a://c", text: '{ "small":  1.0 }' }]);
    expect(await read("ui://page", log)).toEqual([{ uri: "ui://page", text: log }]);
  });

  test("leaves a result that just fits whole, with no hint", async () => {
    const content = [text(rowsOf(10))];
    const budget = count(content[0].text);
    expect(await conversation({ protect: null, budget }).call({ content })).toEqual({ content });
    expect((await conversation({ protect: null, budget: budget - 1 }).call({ content })).content).toHaveLength(2);
  });

  test("keeps a small block and the pins whole, and hints at a cut in the right block", async () => {
    const { call, more } = conversation({ budget: 200, pin: ["$[150]"] });
    const result = await call({ content: [text({ page: 1 }), text(rowsOf(300))] });
    expect(textsOf(result).slice(0, 2)).toEqual(['{"page":1}', expect.stringContaining('{"id":150,')]);
    expect(hintOf(result).path).toBe("$[1]");
    expect(JSON.parse(pageOf(await more(hintOf(result)))[0])[0].id).toBe(0);
  });

  test("gives cut structured content a hint of its own", async () => {
    const { call, more } = conversation({ budget: 200, keepStructured: true });
    const { structuredContent } = await call({ content: [text(rowsOf(99))], structuredContent: { rows: rowsOf(99) } });
    expect(pageOf(await more({ ...structuredContent.tamis_more, path: "$.rows[50].email" }))).toEqual([
      "EMAIL_51",
      "No more follow.",
    ]);
  });

  test("is refused where it has no room for a hint, and withholds a result whose pins don't fit", async () => {
    expect(() => conversation({ budget: 63 })).toThrow("64 tokens or more");
    const result = await conversation({ budget: 64, pin: ["$[*]"] }).call({ content: [text(rowsOf(50))] });
    expect(result).toMatchObject({ isError: true, content: [{ text: expect.stringContaining("pinned") }] });
  });
});

describe("tamis_more", () => {
  const budget = 150;

  test("is listed once across pages, and only with a budget", async () => {
    const names = async ({ ask }) => {
      const first = await ask("tools/list", {}, { tools: [{ name: "a" }], nextCursor: "2" });
      const second = await ask("tools/list", { cursor: "2" }, { tools: [{ name: "b" }] });
      return [...first.tools, ...second.tools].map(({ name }) => name);
    };
    expect(await names(conversation({ budget }))).toEqual(["a", "tamis_more", "b"]);
    expect(await names(conversation())).toEqual(["a", "b"]);
  });

  test("leaves an id that it doesn't know to a server that is another proxy", async () => {
    const { ask } = conversation({ budget });
    expect((await ask("tools/list", {}, { tools: [{ name: "tamis_more" }] })).tools).toHaveLength(1);
    const inner = { content: [text("page")] };
    expect(await ask("tools/call", { name: "tamis_more", arguments: { id: "inner" } }, inner)).toEqual(inner);
  });

  test("states its result's type to a client that names its version", async () => {
    const _meta = { "io.modelcontextprotocol/protocolVersion": "2026-07-28" };
    expect((await conversation({ budget }).ask("tools/call", { name: "tamis_more", _meta })).resultType).toBe(
      "complete",
    );
  });
});
