import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { conversation, count, text, textsOf } from "./conversation.ts";

const rowsOf = (length, email = (id) => `user${id}@example.com`) =>
  Array.from({ length }, (_, id) => ({ id, email: email(id), state: id % 7 ? "sent" : "held" }));
const tokensOf = (result) =>
  count(textsOf(result).join("\n")) + (result.structuredContent ? count(JSON.stringify(result.structuredContent)) : 0);
/** The last call that a result's hint suggests. */
const hintOf = (result) => JSON.parse(/\{"id":.*\}$/.exec(textsOf(result).at(-1))[0]);

async function pagesOf({ more }, first, budget) {
  const pages = [];
  for (let input = first; input; ) {
    const page = await more(input);
    expect([page.isError, tokensOf(page) <= budget]).toEqual([undefined, true]);
    pages.push(page.content[0].text);
    input = page.content.length > 1 && hintOf(page);
  }
  expect(pages.length).toBeGreaterThan(1);
  return pages;
}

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
    await fc.assert(fc.asyncProperty(fc.array(block, { maxLength: 8 }), options, holds), runs(40));
  });

  test("leaves plain text whole and in its place", async () => {
    const prose = "Some words to read. ".repeat(200);
    const content = [text(rowsOf(90)), text(prose), text(rowsOf(90)), text(rowsOf(90))];
    const texts = textsOf(await conversation({ budget: 150 }).call({ content }));
    expect(texts).toEqual([expect.stringContaining("cut"), prose, expect.stringContaining("tamis_more")]);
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
    const [, start] = /^\$\[1\]\[(\d+):\d+\]$/.exec(hintOf(result).path);
    expect(JSON.parse(textsOf(await more(hintOf(result)))[0])[0].id).toBe(Number(start));
  });

  test("gives cut structured content a hint of its own", async () => {
    const { call, more } = conversation({ budget: 200, keepStructured: true });
    const { structuredContent } = await call({ content: [text(rowsOf(99))], structuredContent: { rows: rowsOf(99) } });
    expect(textsOf(await more({ ...structuredContent.tamis_more, path: "$.rows[50].email" }))).toEqual(["EMAIL_51"]);
  });

  test("is refused where it has no room for a hint, and withholds a result whose pins don't fit", async () => {
    expect(() => conversation({ budget: 63 })).toThrow("64 tokens or more");
    const result = await conversation({ budget: 64, pin: ["$[*]"] }).call({ content: [text(rowsOf(50))] });
    expect(result).toMatchObject({ isError: true, content: [{ text: expect.stringContaining("pinned") }] });
  });
});

describe("tamis_more", () => {
  const budget = 150;
  const stored = async (value, options) => {
    const talk = conversation({ budget, ...options });
    return { ...talk, id: hintOf(await talk.call({ content: [text(value)] })).id };
  };

  test("pages through items as rules and protection left them", async () => {
    const talk = await stored({ rows: rowsOf(60) }, { rules: [{ op: "remove", matcher: "$.rows[0]" }] });
    const expected = rowsOf(60, (id) => `EMAIL_${id}`).slice(1);
    const rows = async (path) =>
      (await pagesOf(talk, { id: talk.id, path }, budget)).flatMap((page) => JSON.parse(page));
    expect(await rows("$.rows")).toEqual(expected);
    expect(await rows("$.rows[5:40]")).toEqual(expected.slice(5, 40));
    expect(talk.session.conversation.totals.report().findings).toEqual({ email: 59 });
  });

  test("pages through a wide object", async () => {
    const wide = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`key${index}`, index]));
    const talk = await stored(wide);
    const pages = await pagesOf(talk, { id: talk.id }, budget);
    expect(pages.flatMap((page) => Object.entries(JSON.parse(page)))).toEqual(Object.entries(wide));
  });

  test("pages through a long text, and splits neither a character nor a pseudonym", async () => {
    const talk = await stored({ log: "😀😀 mail ann@example.com\n".repeat(150) });
    const pages = await pagesOf(talk, { id: talk.id, path: "$.log" }, budget);
    expect(pages.join("")).toBe("😀😀 mail EMAIL_1\n".repeat(150));
    expect(pages.flatMap((page) => page.match(/EMAIL_1/g) ?? [])).toHaveLength(150);
    expect(pages.every((page) => page.isWellFormed())).toBe(true);
  });

  test("cuts an item that is over the budget, and gives its path", async () => {
    const { more, id } = await stored([{ body: "word ".repeat(900) }, 1]);
    const page = await more({ id });
    expect(tokensOf(page)).toBeLessThanOrEqual(budget);
    expect(textsOf(page)).toEqual([expect.stringContaining("chars cut"), expect.stringContaining('"path":"$[0]"')]);
    expect(textsOf(await more(hintOf(page)))).toEqual(["[1]"]);
  });

  test.each([
    [{ id: "other" }, "No recent result"],
    [{ path: "$.none" }, "matches nothing"],
    [{ path: "$[" }, "path"],
    [{ offset: 60 }, "past all 60 items"],
    [{ offset: 1.5 }, "whole number"],
  ])("explains what is wrong with %j", async (input, reason) => {
    const { more, id } = await stored(rowsOf(60));
    expect(await more({ id, ...input })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining(reason) }],
    });
  });

  test("forgets the result that was used longest ago", async () => {
    const { call, more } = conversation({ budget: 64, protect: null });
    const ids = [];
    for (let turn = 0; turn < 33; turn++) {
      ids.push(hintOf(await call({ content: [text(["word ".repeat(99)])] })).id);
      await more({ id: ids[0] });
    }
    const errors = await Promise.all(ids.slice(0, 3).map(async (id) => (await more({ id })).isError));
    expect(errors).toEqual([undefined, true, undefined]);
  });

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
