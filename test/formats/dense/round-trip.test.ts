import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeDense } from "../../../src/formats/dense/decode.ts";
import { encodeDense } from "../../../src/formats/dense/encode.ts";
import { FULL_LEGEND } from "../../../src/formats/dense/legend.ts";
import { parseJson } from "../../../src/formats/json/parser.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { loadCounter } from "../../../src/tokens/count.ts";
import { runs } from "../../support/arbitraries.ts";
import { corpus, describeShared } from "../../support/shared.ts";
import { count, countDearCommas, denseDocuments } from "./documents.ts";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const nest = (depth, wrap, core) => range(depth, (level) => level).reduce(wrap, core);

const RARE_FEATURES = [
  range(60, (n) => (n < 30 ? "^" : null)),
  Object.fromEntries(range(20, (n) => [`lib/name${n}`, { size: n, url: `https://example.com/things/name${n}` }])),
  range(20, (row) => Object.fromEntries(range(20, (n) => [`point${n}`, { x: row * 7 + n * 1000, y: -row - n * 99 }]))),
  {
    log: range(90, (n) => {
      const agent = `Agent/${n % 3}.1 (with ${["one long", "another long", "a third"][n % 3]} description; x${n % 3})`;
      return `2031-05-01 08:00:${10 + (n >> 1)} job ${1000 + (n >> 4)} was started as job-run ${1000 + (n >> 4)} by "${agent}" for ${"abcdefghijklmnopqrstuvwxyz".slice(n % 26)}`;
    }).join("\n"),
  },
];

describe("a round trip through dense", () => {
  it("keeps every value and the order of keys, by way of every feature, and leaves the input as it was", async () => {
    const explained = new Set();
    const keepsAll = (value) => {
      const json = writeJson(value);
      const text = encodeDense(value, { count });
      expect(writeJson(decodeDense(text))).toBe(json);
      expect(writeJson(value)).toBe(json);
      for (const sentence of text.split("\n")[0].split(/(?<=\.) /)) explained.add(sentence);
    };
    await fc.assert(fc.property(denseDocuments, keepsAll), runs(300));
    for (const value of RARE_FEATURES) keepsAll(value);
    const sentences = FULL_LEGEND.split(/(?<=\.) /);
    const firstEvident = sentences.findIndex((sentence) => sentence.startsWith("A shape's ="));
    expect(explained).toEqual(new Set(sentences.slice(0, firstEvident)));
  });

  it("keeps them where spaces separate the values", async () => {
    let spaced = 0;
    const keepsAll = (value, lineEnd = "\n") => {
      const text = encodeDense(value, { count: countDearCommas, legend: false });
      if (text.startsWith("!dense 3 spaced\n")) spaced++;
      expect(writeJson(decodeDense(text.replaceAll("\n", lineEnd)))).toBe(writeJson(value));
    };
    await fc.assert(fc.property(denseDocuments, fc.constantFrom("\n", "\r\n"), keepsAll), runs(300));
    for (const value of RARE_FEATURES) keepsAll([value, range(30, (n) => ({ n, name: `name${n}` }))]);
    expect(spaced).toBeGreaterThan(100);
  });

  it("needs no legend, and survives CRLF and a final newline", async () => {
    const keepsAll = (value) => {
      const text = `${encodeDense(value, { count, legend: false })}\n`.replaceAll("\n", "\r\n");
      expect(writeJson(decodeDense(text))).toBe(writeJson(value));
    };
    await fc.assert(fc.property(denseDocuments, keepsAll), runs(100));
  });

  it("keeps the rows of a long array that are unlike the sample from which it is planned", () => {
    const row = (id) => ({
      id,
      kind: "plain",
      at: { x: id, y: id },
      url: `https://example.com/things/${id}/view`,
      tags: [id % 3],
    });
    const changes = [
      { kind: "odd" },
      { kind: undefined },
      { more: 1 },
      { at: null },
      { at: { x: [1], y: [1] } },
      { at: { x: 1, y: 2 } },
      { url: "elsewhere" },
      { id: null },
      { tags: [] },
    ];
    const rows = range(17_000, row);
    // The first 61 rows are in the sample, and the next 61 are not.
    for (const [index, change] of changes.entries()) Object.assign(rows[70 + index], change);
    const json = JSON.stringify(rows);
    const text = encodeDense(JSON.parse(json), { count });
    expect(JSON.stringify(decodeDense(text)) === json).toBe(true);
    expect(text.match(/^=/gm)).toHaveLength(changes.length - 1);
  });

  it.each([
    ["arrays", nest(1000, (inner) => [inner], 1)],
    ["objects", nest(1000, (next, level) => ({ level, next }), 1)],
    [
      "lists of records",
      nest(
        499,
        (inner, level) => [
          { id: level, children: inner },
          { id: -level, children: [] },
        ],
        [],
      ),
    ],
    ["a repeated value", range(2, () => nest(999, (next, level) => ({ level, next }), 1))],
  ])("holds %s nested to the limit", (_, value) => {
    expect(JSON.stringify(decodeDense(encodeDense(value, { count })))).toBe(JSON.stringify(value));
  });

  it.each([
    ["one long string", () => ["a".repeat(3e6), "1".repeat(3e6), `${" ".repeat(3e6)}a`, "a".repeat(3e6)]],
    ["an object of many keys", () => Object.fromEntries(range(100_000, (n) => [`key${n}`, n]))],
    ["many different shapes", () => range(20_000, (n) => ({ id: n, [`key${n}`]: n }))],
    ["a table of 10,000 columns", () => range(5, (row) => Object.fromEntries(range(1e4, (n) => [`c${n}`, row * n])))],
    ["a long table", () => range(30_000, (id) => ({ id, url: `https://example.com/things/${id}`, note: `n${id}` }))],
  ])("holds %s, and has less than the document counted", (_, make) => {
    const value = make();
    const json = JSON.stringify(value);
    let counted = 0;
    const tally = (text) => {
      counted += text.length;
      return count(text);
    };
    expect(JSON.stringify(decodeDense(encodeDense(value, { count: tally }))) === json).toBe(true);
    expect(counted).toBeLessThan(json.length);
  });
});

describeShared("dense on the corpus", () => {
  it("keeps each file exactly, in at most 0.40 of minified JSON's tokens", async () => {
    const tokens = await loadCounter();
    const logs = corpus().map(({ name, text }) => {
      const value = parseJson(text);
      const json = writeJson(value);
      const dense = encodeDense(value, { count: tokens });
      expect(writeJson(decodeDense(dense)) === json, name).toBe(true);
      return Math.log(tokens(dense) / tokens(json));
    });
    expect(Math.exp(logs.reduce((sum, log) => sum + log) / logs.length)).toBeLessThanOrEqual(0.4);
  });
});
