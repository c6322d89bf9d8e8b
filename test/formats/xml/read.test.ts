import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createProtector, inspect, prepare } from "../../../src/entries/index.ts";
import { runs } from "../../support/arbitraries.ts";
import { chunksOf } from "../../support/chunks.ts";
import { prepareChunks } from "../../support/streamed.ts";

const read = (xml, options = {}) => prepare(xml, { from: "xml", to: "json-compact", ...options });
const valueIn = async (xml) => JSON.parse((await read(xml)).text);
const warningsOf = async (xml) => (await read(xml)).report.warnings.map(({ message }) => message);

describe("the mapping", () => {
  it.each([
    ["attributes and text", '<a id="007">1.50</a>', { a: { "@id": "007", "#text": "1.50" } }],
    [
      "a property list's keys with their values",
      "<plist><dict><key>a</key><true/> <key>b</key><string>x</string><key>c</key><dict/></dict></plist>",
      { plist: { dict: { a: "true", b: "x", c: {} } } },
    ],
    [
      "a property list with a key that has no value",
      "<plist><dict><key>a</key></dict></plist>",
      { plist: { dict: { key: "a" } } },
    ],
    ["empty elements", '<a><b/><c x=""></c></a>', { a: { b: "", c: { "@x": "" } } }],
    ["repeats that lie apart", "<a><b>1</b><c>2</c><b>3</b></a>", { a: { b: ["1", "3"], c: "2" } }],
    [
      "a list in every parent",
      "<a><o><i>1</i></o><o><i>2</i><i>3</i></o></a>",
      { a: { o: [{ i: ["1"] }, { i: ["2", "3"] }] } },
    ],
    ["spaces in text, but not between elements", "<a>\n <b> x </b>\n</a>", { a: { b: " x " } }],
    ["CDATA and references", "<a>1 <![CDATA[<&>]]> &lt;&#64;&#x1F600;</a>", { a: "1 <&> <@😀" }],
    [
      "prefixes",
      '<s:a xmlns:s="urn:s"><s:b s:c="1"/></s:a>',
      { "s:a": { "@xmlns:s": "urn:s", "s:b": { "@s:c": "1" } } },
    ],
    [
      "mixed content",
      "<p>Call <to>Ann</to> <b>now</b>!</p>",
      { p: { "#text": ["Call ", { to: "Ann" }, " <b>now</b>!"] } },
    ],
    ["formatted text", '<p>See <a href="x">a <i>b</i></a><br/></p>', { p: 'See <a href="x">a <i>b</i></a><br/>' }],
    ["blank lines and a mark before the declaration", '\ufeff\n<?xml version="1.0"?><a>x</a>', { a: "x" }],
    [
      "declared entities",
      '<!DOCTYPE a [<!-- <!ENTITY b "no"> --><!ENTITY b "&#66;"><!ENTITY c \'&b;&amp;\'>]><a x="&b;">&c;</a>',
      { a: { "@x": "B", "#text": "B&" } },
    ],
  ])("has %s", async (_name, xml, expected) => expect(await valueIn(xml)).toEqual(expected));

  it("takes __proto__ for an ordinary name", async () => {
    const { text } = await read("<a><__proto__>1</__proto__><constructor>2</constructor><constructor/></a>");
    expect(text).toBe('{"a":{"__proto__":"1","constructor":["2",""]}}');
  });
});

describe("the encoding", () => {
  const declared = (name, bytes) =>
    Buffer.concat([
      Buffer.from(`<?xml version="1.0" encoding="${name}"?><a>`),
      Buffer.from(bytes),
      Buffer.from("</a>"),
    ]);

  it.each([
    ["ISO-8859-2", [0xb3, 0xb1], "łą"],
    ["Shift_JIS", [0x95, 0x5c], "表"],
    ["utf-16", [0xc3, 0xa9], "é"],
  ])("is the declared %s, however the bytes are cut", async (name, bytes, expected) => {
    const { text, report } = await prepareChunks(chunksOf(declared(name, bytes), 1), { from: "xml", to: "json" });
    expect([JSON.parse(text), report.warnings]).toEqual([{ a: expected }, []]);
  });

  it("is UTF-16 by its mark", async () => {
    expect(await valueIn(Buffer.from("\ufeff<a>é</a>", "utf16le"))).toEqual({ a: "é" });
  });

  it("is asked for where the declared one is unknown", async () => {
    await expect(read(declared("x-none", [65]))).rejects.toThrow(/--encoding/);
    expect((await read(declared("x-none", [65]), { encoding: "latin1" })).text).toBe('{"a":"A"}');
  });
});

describe("what is left out", () => {
  it("is counted", async () => {
    expect(await warningsOf("<?style x?><a><!--1--><!--2--></a>")).toEqual([
      "Left out: 2 comments, 1 processing instruction.",
    ]);
  });

  it("includes an external entity, whose reference stays", async () => {
    const xml = `<!DOCTYPE a [<!ENTITY e SYSTEM "${import.meta.url}">]><a>&e;</a>`;
    expect(await valueIn(xml)).toEqual({ a: "&e;" });
    expect(await warningsOf(xml)).toEqual([expect.stringMatching(/never fetched.*1 reference/)]);
  });
});

describe("an error", () => {
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);

  it.each([
    ["\n\n<a>\n<private></b></a>", 4, /closing tag doesn't match/],
    ["<a><private>", 1, /cut off/],
    ["<a/><private/>", 1, /second root/],
    ["<a>&private;</a>", 1, /isn't declared/],
    ['<a private="1" private="2"/>', 1, /duplicate attribute/],
    ["<!DOCTYPE html><html><br></html>", 1, /--from html/],
  ])("gives the place and the cause in %j", async (xml, line, cause) => {
    const error = await read(xml).catch((error) => error);
    expect(error).toMatchObject({ code: "input", line, message: expect.stringMatching(cause) });
    expect(error.message).not.toContain("private");
  });

  it.each([
    ["entities that multiply", `<!DOCTYPE a [<!ENTITY e0 "lol">${levels.join("")}]><a>&e12;</a>`],
    ["one entity used often", `<!DOCTYPE a [<!ENTITY e "${"x".repeat(50_000)}">]><a>${"&e;".repeat(5000)}</a>`],
    ["entities in a circle", '<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f "&e;">]><a>&e;</a>'],
    ["deep nesting", "<a>".repeat(301)],
  ])("stops %s", (_name, xml) => expect(read(xml)).rejects.toMatchObject({ code: "limit" }));
});

describe("a streamed document", () => {
  const name = fc.constantFrom("a", "b", "c", "__proto__");
  const words = fc.constantFrom("x", " ", "é😀", "&amp;", "<![CDATA[<]]>", "<!-- -->", "ann@corp.test");
  const element = (content) =>
    fc
      .tuple(name, fc.constantFrom("", "", ' id="1"'), fc.array(content, { maxLength: 5 }))
      .map(([tag, attributes, parts]) => `<${tag}${attributes}>${parts.join("")}</${tag}>`);
  const level = (inner) => element(fc.oneof({ weight: 6, arbitrary: inner }, { weight: 1, arbitrary: words }));

  it("is the one that is read in memory, wherever it is cut", async () => {
    const sizes = fc.constantFrom(1, 30, 120);
    await fc.assert(
      fc.asyncProperty(level(level(level(element(words)))), sizes, fc.nat(), async (xml, size, seed) => {
        const options = { from: "xml", to: "json-compact" };
        const { text } = await prepareChunks(chunksOf(Buffer.from(xml), seed, 200), options, size);
        expect(text).toBe(`${(await read(xml)).text}\n`);
      }),
      runs(150),
    );
  });

  it("groups elements that take turns through many batches", async () => {
    const numbers = Array.from({ length: 9000 }, (_, index) => String(index));
    const xml = `<log>${numbers.map((number) => `<in>${number}</in><out>${number}</out>`).join("")}</log>`;
    const { text } = await prepareChunks([xml], { from: "xml", to: "json" }, 1000);
    expect(JSON.parse(text)).toEqual({ log: { in: numbers, out: numbers } });
  });
});

it("rules, protection and inspection apply", async () => {
  const xml = '<orders><order surname="Zielke"><debug>1</debug><to>ann&#64;corp.test</to></order></orders>';
  const { text } = await read(xml, { rules: [{ op: "remove", matcher: "$..debug" }], protector: createProtector() });
  expect(JSON.parse(text)).toEqual({ orders: { order: { "@surname": "***", to: "***" } } });
  expect((await inspect(xml, { from: "xml" })).sensitive).toContainEqual({
    path: "$.orders.order.to",
    kind: "email",
    count: 1,
  });
});

it.each([
  ["Password: <b>hunter2x</b>", "hunter2x"],
  ["Pay DE89 3704 <i>0044 0532</i> 0130 00 now", "0532"],
  ["My phone is <literal>0221 1234567</literal>", "1234567"],
])("protection reads %j as one sentence", async (content, value) => {
  expect((await read(`<p>${content}</p>`, { protector: createProtector() })).text).not.toContain(value);
});
