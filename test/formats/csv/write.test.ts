import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CsvWriter, writeCsv } from "../../../src/formats/csv/write.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { MemorySpool, pieceDecoder } from "../../../src/formats/spool.ts";
import { countTokens } from "../../../src/pipeline/count-tokens.ts";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { ExactNumber } from "../../../src/value/number.ts";
import { isContainer, keysOf } from "../../../src/value/value.ts";
import { documents, objectOf, runs, trickyKey, trickyString } from "../../support/arbitraries.ts";
import { feedInBatches } from "../../support/batches.ts";

const PLAIN = { format: "csv", escapeFormulas: false, dropsWrappers: false };
const written = async (value, options = {}) => (await prepare(value, { to: "csv", ...options })).text;
const rewritten = (text, options = {}) => written(text, { from: "csv", ...options });

describe("records", () => {
  it.each([
    ["late columns", [{ a: 1 }, { b: 2, a: null }, { c: true }], "a,b,c\n1,,\n,2,\n,,true"],
    ["nested values as JSON", [{ a: { b: [1, "x"] }, c: [] }], 'a,c\n"{""b"":[1,""x""]}",[]'],
    ["every digit", [{ a: new ExactNumber("12345678901234567890"), b: -0 }], "a,b\n12345678901234567890,-0"],
    ["spaces and line breaks", [{ a: " x", b: "y\rz", c: "p q" }], 'a,b,c\n" x","y\rz",p q'],
    ["empty cells in one column", [{ a: "" }, { a: null }, {}], 'a\n""\n""\n""'],
    ["other separators in one column", [{ "a;b": "x;y" }], '"a;b"\n"x;y"'],
    ["no records", [], ""],
  ])("writes %s", async (_, value, text) => expect(await written(value)).toBe(text));

  it("takes a tab for TSV, and the delimiter for CSV", async () => {
    const records = [{ a: "x,y", b: "p\tq" }];
    expect(await written(records, { to: "tsv" })).toBe('a\tb\nx,y\t"p\tq"');
    expect(await written(records, { delimiter: "|" })).toBe("a|b\nx,y|p\tq");
    expect(await written(records, { delimiter: ";" })).toBe("a;b\nx,y;p\tq");
  });

  it.each([
    [{ delimiter: '"' }, /must be one of/],
    [{ delimiter: ";", to: "toon" }, /only CSV/],
    [{ delimiter: ";", to: "tsv" }, /only CSV/],
  ])("refuses %j", (options, message) => expect(written([{ a: 1 }], options)).rejects.toThrow(message));

  it("gives another parser every cell, however the records come", async () => {
    const record = fc.array(fc.tuple(trickyKey, documents()), { minLength: 1, maxLength: 3 }).map(objectOf);
    await fc.assert(
      fc.property(fc.array(record, { minLength: 1, maxLength: 4 }), fc.nat(), (records, seed) => {
        const writer = new CsvWriter(PLAIN, new MemorySpool());
        feedInBatches(records, writer.sink, seed);
        const names = [...new Set(records.flatMap(keysOf))];
        const cellOf = (value) => (typeof value === "string" ? value : value === null ? "" : writeJson(value));
        const rows = records.map((each) => names.map((name) => (Object.hasOwn(each, name) ? cellOf(each[name]) : "")));
        expect(parse(Array.from(writer.pieces(), pieceDecoder()).join(""))).toEqual([names, ...rows]);
      }),
      runs(200),
    );
  });

  it("pads the rows of earlier blocks", async () => {
    const lines = (await written([...Array(30_000).fill({ a: "x\ny" }), { b: 1 }])).split(/(?<!x)\n/);
    expect([lines.length, ...new Set(lines)]).toEqual([30_002, "a,b", '"x\ny",', ",1"]);
  });

  it.each([
    ["half a character", [{ a: "\ud800" }], /surrogate/],
    [
      "keys without end",
      [{ a: 1 }, objectOf(Array.from({ length: 16_385 }, (_, n) => [`k${n}`, 1]))],
      /16,384 columns/,
    ],
  ])("refuses %s", (_, value, message) => expect(written(value)).rejects.toThrow(message));
});

describe("a document that is no table", () => {
  const rows = [{ a: 1 }, { a: 2 }];

  it.each([
    [{ tags: [1, 2, 3], data: { few: [{}], items: rows } }, /longest list is \$\.data\.items: try --keep/],
    [{ items: rows }, /\$\.items/],
    [[{ page: 1 }, rows], /\$\[1\]: try/],
    [{ reports: [{ rows }] }, /\$\.reports\[0\]\.rows: move it/],
    [{ tags: [1, 2] }, /\$\.tags, but not all/],
    [[{ a: 1 }, "b"], /Not all of its items/],
    [{ a: 1 }, /no list.*--from jsonl/],
    ["a", /no list.*--to\.$/],
  ])("%j is refused, under a budget too", async (value, hint) => {
    await expect(written(value)).rejects.toThrow(hint);
    await expect(written(value, { budget: 5 })).rejects.toThrow(hint);
  });

  it.each([
    [{ total: 2, data: { items: rows } }, "$.data.items"],
    [[{ page: 1 }, rows], "$[1]"],
  ])("%j is written after the hint is followed", async (value, matcher) => {
    expect(await written(value, { rules: [{ op: "keep", matcher }] })).toBe("a\n1\n2");
  });

  it("gets the same answer whole and in batches", async () => {
    const outcome = (work) => {
      try {
        return work();
      } catch (error) {
        return error.message;
      }
    };
    await fc.assert(
      fc.property(documents().filter(isContainer), fc.boolean(), fc.nat(), (value, dropsWrappers, seed) => {
        const options = { ...PLAIN, dropsWrappers };
        const inBatches = () => {
          const writer = new CsvWriter(options, new MemorySpool());
          feedInBatches(value, writer.sink, seed);
          return Array.from(writer.pieces(), pieceDecoder()).join("").slice(0, -1);
        };
        expect(outcome(inBatches)).toBe(outcome(() => writeCsv(value, options).text));
      }),
      runs(400),
    );
  });
});

describe("formulas", () => {
  const cellsOf = (text) => parse(text).map(([cell]) => cell);

  it.each(["=1+1", "+1+1", "-2+3", "@SUM(1)", "\t=1", "\r=1", " =1", "\0=1", "＝1", "+1-202-555-0147", "- item"])(
    "%j gets an apostrophe as a cell and as a header, and is counted",
    async (cell) => {
      const { text, report } = await prepare([{ [cell]: cell }], { to: "csv" });
      expect([cellsOf(text), report.escapedFormulas]).toEqual([[`'${cell}`, `'${cell}`], 2]);
      expect(cellsOf(await written([{ a: cell }], { escapeFormulas: false }))).toEqual(["a", cell]);
    },
  );

  it.each([-5, -1e-7, "-5", "-1.234,50", "-$5", "-5%", "+12025550147", "-", "a=b", "'=1"])(
    "%j stays as it is",
    async (cell) => {
      const { text, report } = await prepare([{ a: cell }], { to: "csv" });
      expect([cellsOf(text), report.escapedFormulas]).toEqual([["a", String(cell)], 0]);
    },
  );

  it.each([
    ['a,=b\n"=1+1", @x', `a,'=b\n"'=1+1",'@x`],
    ["a,b\nx;=1+1,y", 'a,b\n"x;=1+1",y'],
    ['a,b\n"=1+1" x,y', 'a,b\n"""=1+1"" x",y'],
    ['a,b\ny, "x,=1+1"', 'a,b\ny,"x,=1+1"'],
  ])("in %j can't pass as typed", async (input, output) => expect(await rewritten(input)).toBe(output));
});

describe("from a table to a table", () => {
  it.each([
    ["numbers and booleans", 'price,n,ok\n4.50,"1,234.5",TRUE\n4.5,1e3,true\n.5,−4,'],
    ["a European sheet", '\ufeffname;price\r\n"Zoë\nLee";1.200,70\r\nBo;9,5'],
    ["quotes and spaces", '"a", b\n"x", y \nz,""\n"Big" Joe,5" nail'],
    ["blank and repeated headers", "a,a,,7\nx,y,z,w"],
    ["a declared separator", "sep=~\na~b\nx~y"],
    ["no header", "Ann,34\nBo,41"],
    ["no rows", "a;b"],
    ["an empty record", 'a\n""\nx'],
  ])("keeps %s as typed", async (_, text) => expect(await rewritten(text)).toBe(text));

  it("changes nothing in any table but its formulas", async () => {
    const quoted = trickyString.map((text) => `"${text.replaceAll('"', '""')}"`);
    const cell = fc.oneof(quoted, fc.constantFrom("", "4.50", "1.1", "1.10", "007", "TRUE", "false", " x ", "1e3"));
    const rows = fc.array(fc.tuple(fc.constant("k"), cell, cell), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.property(rows, fc.constantFrom(",", ";", "\t"), fc.constantFrom("\n", "\r\n"), async (all, mark, end) => {
        const text = [["id", "a", "b"], ...all].map((row) => row.join(mark)).join(end);
        expect(await rewritten(text, { escapeFormulas: false })).toBe(text);
      }),
      runs(300),
    );
  });

  const PEOPLE = 'id;"mail";pay;ok\n007;ann@example.com;1.200,50;TRUE\n008;"none";4,5;False';

  it.each([
    [{ op: "remove", matcher: "$[0].mail" }, 'id;"mail";pay;ok\n007;;1.200,50;TRUE\n008;"none";4,5;False'],
    [{ op: "keep", matcher: "$[?(@.pay > 100)].pay" }, "pay\n1.200,50"],
    [{ op: "rename", matcher: "$[*].ok", target: "paid" }, PEOPLE.replace("ok", "paid")],
    [{ op: "replace", matcher: "$[0].pay", value: 0.25 }, PEOPLE.replace("1.200,50", "0,25")],
  ])("changes only what %j touches", async (rule, text) => {
    expect(await rewritten(PEOPLE, { rules: [rule] })).toBe(text);
  });

  it.each([
    [PEOPLE, PEOPLE.replace("ann@example.com", "***")],
    ['card,n\n"4111111111111111",1.0', 'card,n\n"***",1.0'],
    ["surname,ann@example.com\nKim,2", "surname,***\n***,2"],
    ["to ann@example.com,b", "to ***,b"],
  ])("never gives back a hidden cell of %j", async (input, output) => {
    expect(await rewritten(input, { protector: createProtector() })).toBe(output);
  });

  it("can be restored where a hidden value holds the separator", async () => {
    const protector = createProtector({ mode: "pseudonymize" });
    const input = 'id,full_name\n1,"Lee, Ann"';
    const output = await rewritten(input, { protector });
    expect(output).not.toContain("Lee");
    expect(protector.restore(output)).toBe(input);
  });

  it("quotes anew for another separator", async () => {
    expect(await rewritten('a;b\n"x;y";1,50', { to: "tsv" })).toBe("a\tb\nx;y\t1,50");
    expect(await written("a\tb\nx,y\t1.50", { from: "tsv" })).toBe('a,b\n"x,y",1.50');
  });

  it("marks what was Windows-1252 as UTF-8", async () => {
    expect(await rewritten(Buffer.from("a\nZoë", "latin1"))).toBe("\ufeffa\nZoë");
  });
});

describe("under a budget", () => {
  const lines = Array.from({ length: 400 }, (_, n) => `${n};=A${n};${n},50`);

  it.each([60, 300])("a table of %d tokens keeps its width, its spelling and its count", async (budget) => {
    const input = ["id;sum;price", ...lines].join("\n");
    const { text, report } = await prepare(input, { from: "csv", to: "csv", budget });
    expect(await countTokens(text)).toBeLessThanOrEqual(budget);
    expect(parse(text, { delimiter: ";" }).flat().join()).toMatch(/of 400 items cut|fields? cut/);
    expect(text).toMatch(/^0;.*0,50$/m);
    expect(text).not.toMatch(/,5$/m);
    expect(report.escapedFormulas).toBe(text.split("'=").length - 1);
  });

  it("a kept list is still the table", async () => {
    const items = lines.map((line) => ({ line }));
    const text = await written({ items, n: 1 }, { rules: [{ op: "keep", matcher: "$.items" }], budget: 80 });
    expect(text).toMatch(/^line\n.*items cut/s);
  });
});
