import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isComplete } from "../../bench/complete.ts";
import { records } from "../../bench/records.ts";
import { query } from "../../src/entries/jsonpath.ts";
import { decodeDense } from "../../src/formats/dense/decode.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { decode } from "../../src/formats/toon/decode.ts";
import { clone, equal } from "../../src/value/value.ts";
import { documents, objectOf, runs } from "../support/arbitraries.ts";
import { random } from "../support/batches.ts";
import { corpus, describeShared } from "../support/shared.ts";
import { count, cutTo, FORMATS, times } from "./cut.ts";

const READERS = { json: parseJson, indented: parseJson, toon: decode, dense: decodeDense };

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

const next = random(5);
const below = (bound) => Math.floor(next() * bound);
const hex = (length) => times(length, () => below(16).toString(16)).join("");
const prose = (words) => times(words, () => ["the", "parcel", "left", "Oslo,", "late", "again."][below(6)]).join(" ");
const nest = (depth, wrap) => times(depth, Number).reduce(wrap, 0);
const orders = (change = {}) =>
  times(1500, (index) => ({ id: index, state: "sent", grams: 200 + (index % 17), ...change[index] }));

const SHAPES = {
  "flat records": records("flat", 400),
  "nested records": records("nested", 400),
  numbers: times(5000, () => below(1000)),
  "a matrix": times(60, () => times(60, () => below(100))),
  "a wide object": objectOf(times(2000, (index) => [`k${hex(6)}`, index])),
  "a map of records": objectOf(times(600, (index) => [`${9000 - index}`, { index, tag: hex(4) }])),
  "wide records": times(30, () => objectOf(times(120, (index) => [`field_${index.toString(36)}`, below(99)]))),
  "deep objects": nest(60, (inner) => ({ note: prose(30), inner })),
  "one long string": { id: 1, text: prose(5000) },
  "a root string": prose(5000),
  emoji: ["😀🧬".repeat(3000)],
  "values that can't be cut": times(80, (id) => ({ id, data: `ENCRYPTED|${hex(24)}|${hex(400)}|${hex(32)}` })),
  "a key larger than the budget": { [hex(5000)]: 1, values: times(2000, Number) },
};

describe("a budget", () => {
  describe.each(Object.keys(FORMATS))("in %s", (format) => {
    it.each(Object.keys(SHAPES))("is filled with %s", (shape) => {
      // The next piece of that shape takes about 250 tokens.
      for (const budget of shape === "values that can't be cut" ? [1500] : [300, 1200])
        expect(cutTo(SHAPES[shape], budget, { format }).use).toBeGreaterThanOrEqual(0.8);
    });
  });

  it("is met by any document, which still parses, has every cut marked and nothing else changed, and is the same each time", async () => {
    const lists = fc.array(documents(), { minLength: 8, maxLength: 25 });
    const formats = fc.constantFrom(...Object.keys(FORMATS));
    const property = fc.property(lists, fc.integer({ min: 200, max: 600 }), formats, (value, budget, format) => {
      const { cuts, text, value: cut } = cutTo(value, budget, { format });
      expect(cuts.length === 0).toBe(count(FORMATS[format](value)) <= budget);
      if (READERS[format]) expect(equal(READERS[format](text), cut)).toBe(true);
      expect(cutTo(clone(value), budget, { format }).text).toBe(text);
    });
    await fc.assert(property, runs(60));
  });

  it("cuts nothing at the document's exact size, and something one token below", () => {
    const value = records("nested", 20);
    const exact = count(writeJson(value));
    expect(cutTo(value, exact).value).toBe(value);
    expect(cutTo(value, exact - 1).cuts).not.toEqual([]);
  });

  it("cuts nothing from a long document that dense shrinks enough", () => {
    const text = prose(300);
    expect(
      cutTo(
        times(200, (id) => ({ id, text })),
        1200,
        { format: "dense" },
      ).cuts,
    ).toEqual([]);
  });

  it("measures only a few small candidates of a large document", () => {
    const { sizes } = cutTo({ rows: records("nested", 5000) }, 1000);
    expect(sizes.length).toBeLessThan(12);
    expect(Math.max(...sizes)).toBeLessThan(20_000);
  });

  it("copes with a thousand levels", () => {
    for (const wrap of [(inner, level) => [level, inner], (inner, level) => ({ level, inner })]) {
      const value = nest(1000, wrap);
      expect(cutTo(value, count(writeJson(value)) - 50).use).toBeGreaterThan(0.9);
    }
  });

  it("gives the same result every time", () => {
    expect(cutTo(SHAPES["nested records"], 700).text).toBe(cutTo(records("nested", 400), 700).text);
  });
});

describe("what a budget keeps", () => {
  it.each([
    ["an error status", { state: "failed" }],
    ["an error field", { error: { reason: "no such street" } }],
    ["a rare value", { state: "held" }],
    ["a rare type", { grams: null }],
    ["a rare field", { gift: true }],
    ["a high outlier", { grams: 90_000 }],
    ["a low outlier", { grams: -3 }],
  ])("includes the whole row with %s, the first and last rows, and the total after them", (_, oddity) => {
    const rows = orders({ 871: oddity });
    const { value } = cutTo({ rows, total: 1500 }, 200);
    expect(value.total).toBe(1500);
    const givenOnce = value.rows.at(-1).includes?.("all 1500 items have state=sent") ? { state: "sent" } : {};
    const shown = value.rows.flatMap((row) => (typeof row === "string" ? [] : { ...givenOnce, ...row }));
    expect([shown[0], shown.at(-1)]).toEqual([rows[0], rows.at(-1)]);
    expect(shown).toContainEqual(rows[871]);
  });

  it("includes every one of many errors where they fit, and a lone outlier where they don't", () => {
    const failures = objectOf(times(25, (index) => [`${index * 59 + 7}`, { state: "failed" }]));
    const rows = orders({ ...failures, 900: { grams: 77_777 } });
    expect(cutTo(rows, 900).text.match(/"failed"/g)).toHaveLength(25);
    expect(cutTo(rows, 250).text).toContain("77777");
  });

  it("includes an error deep in a wide record, a log line, and a total among a map's entries", () => {
    const wide = SHAPES["wide records"].map((row, index) => ({ ...row, run: { steps: [{ ok: index !== 17 }] } }));
    expect(cutTo(wide, 300).text).toContain('"ok":false');
    const lines = times(900, (index) => `10:${index} ${index === 555 ? "ERROR disk full" : `INFO served ${hex(6)}`}`);
    expect(cutTo(lines, 150).text).toContain("disk full");
    const counts = objectOf(times(900, (index) => [index === 400 ? "totalCount" : `k${hex(6)}`, index]));
    expect(cutTo(counts, 150).value.totalCount).toBe(400);
  });

  it("is spread over the whole of a list", () => {
    const ids = cutTo(orders(), 1500).value.flatMap((row) => row.id ?? []);
    expect(new Set(ids.map((id) => Math.floor(id / 250))).size).toBe(6);
  });

  it("is shared between a list and a long text, and keeps the text's end", () => {
    const { value } = cutTo({ log: `${prose(4000)} exit 3`, rows: orders() }, 1000);
    expect(value.log).toMatch(/^.{500,}…\d+ chars cut….* exit 3$/);
    expect(value.rows.length).toBeGreaterThan(20);
  });

  it("is exact in digits, key order and odd keys", () => {
    const head = '{"b":12345678901234567890,"2":-0,"__proto__":1,"1":';
    expect(cutTo(parseJson(`${head}${JSON.stringify(orders())}}`), 200).text.startsWith(head)).toBe(true);
  });
});

describe("marks", () => {
  it("keep a TOON table a table, and are plain strings in JSON", () => {
    const toon = cutTo({ rows: orders({ 9: { state: "held" } }) }, 400, { format: "toon" }).text;
    expect(toon).toMatch(/^rows\[\d+\]\{id,state,grams\}:\n/);
    expect(toon).toMatch(/\n {2}"…\d+ of 1500 items cut here; totals .*",…,…\n/);
    expect(cutTo({ rows: orders() }, 400).text).toMatch(/\},"…\d+ items cut",\{/);
  });

  it("never take the name of a real key, even one that was cut", () => {
    const entries = times(900, (index) => [{ 300: "…", 500: "……" }[index] ?? `k${hex(6)}`, index]);
    expect(cutTo(objectOf(entries), 100).value["………"]).toMatch(/^\d+ keys cut/);
  });

  it("are listed with paths that select what is missing", () => {
    const value = { "the rows": orders({ 9: { state: "held" } }), text: prose(900) };
    const { cuts } = cutTo(value, 300);
    expect(new Set(cuts.map(({ kind }) => kind))).toEqual(new Set(["items", "characters"]));
    for (const { path, kind, missing } of cuts) expect(query(value, path)).toHaveLength(kind === "items" ? missing : 1);
  });
});

describe("pins", () => {
  const value = { rows: orders({ 640: { note: prose(150), tags: times(30, Number) } }), text: prose(2000) };

  it("are kept whole, whatever their order or overlap", () => {
    const pins = [
      ["rows", 640, "tags", 3],
      ["rows", 640],
      ["rows", 77, "grams"],
      ["rows", 640],
    ];
    const { rows } = cutTo(value, 500, { pins }).value;
    expect(rows).toContainEqual(value.rows[640]);
    expect(rows).toContainEqual({ id: 77, grams: value.rows[77].grams });
  });

  it.each(Object.keys(FORMATS))("that don't fit in %s are an error that names a budget that is enough", (format) => {
    for (const pins of [[["rows", 640]], [[]], times(40, (index) => ["rows", index * 9]), []]) {
      const error = errorOf(() => cutTo(value, 3, { format, pins }));
      expect(error).toMatchObject({
        code: "budget",
        message: expect.stringMatching(pins.length ? /pinned/ : /outline/),
      });
      const needed = Number(/(\d+) tokens/.exec(error.message)[1]);
      expect(cutTo(value, needed, { format, pins }).use).toBeGreaterThanOrEqual(0.8);
    }
  });

  it.each(Object.keys(FORMATS))("on one field of every row leave room that is used in %s", (format) => {
    const rows = records("flat", 100);
    const pins = rows.map((_, index) => [index, "id"]);
    for (const budget of [2200, 2800, 3500])
      expect(cutTo(rows, budget, { format, pins }).use).toBeGreaterThanOrEqual(0.8);
  });
});

describeShared("budgets on real documents", () => {
  it.each(corpus())("are met and used: $name", ({ text }) => {
    const value = parseJson(text);
    for (const [format, budget] of Object.entries({ json: 8000, toon: 2000, dense: 500 })) {
      const fitted = cutTo(value, budget, { format });
      expect(fitted.use >= 0.8 || isComplete(value, fitted)).toBe(true);
    }
  });
});
