import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse, prepare } from "../../src/entries/index.ts";
import { TextStream } from "../../src/formats/encoding.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { runs } from "../support/arbitraries.ts";
import { chunksOf } from "../support/chunks.ts";

const read = (input, options = {}) => prepare(input, { from: "json", to: "json-compact", ...options });
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const TEXT = '{"a":"é€😀"}';

describe("encodings", () => {
  it.each([
    ["UTF-8", bytes(TEXT)],
    ["UTF-8 with a mark", bytes(`\ufeff${TEXT}`)],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}\r\n`, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
    ["UTF-16LE without one", Buffer.from(TEXT, "utf16le")],
    ["UTF-16BE without one", Buffer.from(TEXT, "utf16le").swap16()],
  ])("%s is read with no warning", async (_name, input) => {
    expect(await read(input)).toMatchObject({ text: TEXT, report: { warnings: [] } });
  });

  it.each([
    ["all of it", bytes('"', [0xe9, 0x20, 0xdf, 0x93], '"'), '"é ß“"'],
    ["only a stray byte, before real UTF-8", bytes('"', [0xeb], ' ö€"'), '"ë ö€"'],
    ["only a stray byte, after real UTF-8", bytes('"é ', [0x80], ' é"'), '"é € é"'],
  ])("Windows-1252 is guessed for %s", async (_name, input, text) => {
    expect(await read(input)).toMatchObject({
      text,
      report: { warnings: [{ message: expect.stringMatching(/1252.*--encoding/) }] },
    });
  });

  it("a named encoding is used, and held to", async () => {
    expect((await read(bytes('"', [0x93, 0xfa], '"'), { encoding: "shift_jis" })).text).toBe('"日"');
    expect((await read(bytes('"', [0x80], '"'), { encoding: "cp1252" })).text).toBe('"€"');
    await expect(read(bytes('"', [0xe9], '"'), { encoding: "utf8" })).rejects.toThrow(/not valid UTF-8/);
    await expect(read(bytes("1"), { encoding: "utf-9" })).rejects.toThrow(/not a known encoding/);
  });

  it("TOON must be UTF-8", async () => {
    await expect(read(bytes("a: ", [0xe9]), { from: "toon" })).rejects.toThrow(/not valid UTF-8/);
  });

  it("the text doesn't depend on where the bytes are cut", async () => {
    const pieces = fc.array(
      fc.constantFrom("a", "\n", "é", "€", "😀", [0xe9], [0x80], [0xf0, 0x9f], [0xed, 0xa0, 0x80]),
    );
    const decoded = (chunks) => {
      const stream = new TextStream({ warn() {} });
      return chunks.map((chunk) => stream.decode(chunk)).join("") + stream.decode();
    };
    const property = fc.property(pieces, fc.nat(), (parts, seed) => {
      expect(decoded(chunksOf(bytes(...parts), seed, 4))).toBe(decoded([bytes(...parts)]));
    });
    await fc.assert(property, runs(1000));
  });
});

describe("JSON as it comes", () => {
  it.each([
    ['{"a":1}\r\n\r\n{"a":2}\r\n', '[{"a":1},{"a":2}]'],
    ['{"a":1}\r{"a":2}', '[{"a":1},{"a":2}]'],
    ['{\n"a":1\n}{\n"a":2\n}', '[{"a":1},{"a":2}]'],
    ['{"a":1},\n{"a":2},\n', '[{"a":1},{"a":2}]'],
    ['\ufeff{"a":1}\n\ufeff{"a":2}\n', '[{"a":1},{"a":2}]'],
    ['1\n"two"\nnull', '[1,"two",null]'],
    ['// top\n{ /* "x": 1, */ "u": "a//b", "p": [1,], }\n// end', '{"u":"a//b","p":[1]}'],
    ['```json\n{"a":"```"}\n```\n', '{"a":"```"}'],
    ["\n~~~~\r\n[1]\r\n~~~~", "[1]"],
    ['{"b":1,"2":0,"1":-0,"n":1e400}', '{"b":1,"2":0,"1":-0,"n":1e400}'],
  ])("%j is read with no warning", async (input, text) => {
    expect(await read(input)).toMatchObject({ text, report: { warnings: [] } });
  });

  it("what is mended is warned of, with its line", async () => {
    const { text, report } = await read('{"port":1,\n"x":[NaN,\n-Infinity],\n"port":2}');
    expect(text).toBe('{"port":2,"x":[null,null]}');
    expect(report.warnings.map(({ line, message }) => `${line} ${message}`).join()).toMatch(
      /^2 NaN.*3 -Infinity.*4 .*"port"/,
    );
  });

  it("CSV codes such as 1E10 are numbers only beside other numbers", async () => {
    expect((await read("a,b\n1E10,1E3\n2E5,7", { from: "csv" })).text).toBe(
      '[{"a":"1E10","b":1000},{"a":"2E5","b":7}]',
    );
  });

  it("warnings are bounded", async () => {
    const { report } = await read(`[${"NaN,".repeat(500)}]`);
    expect([report.warnings.length, report.warnings.at(-1).message]).toEqual([51, "There are 450 more warnings."]);
  });

  it("JSON Lines is an array, however few its records", async () => {
    const { text, report } = await read("[1]", { from: "jsonl" });
    expect([text, report.warnings[0].message]).toEqual(["[[1]]", expect.stringContaining("--from json")]);
    expect((await read("[1]\n[2]", { from: "jsonl" })).report.warnings).toEqual([]);
    expect(await read("\n", { from: "jsonl" })).toMatchObject({
      text: "[]",
      report: { warnings: [{ message: expect.stringMatching(/empty/) }] },
    });
  });

  it.each(["a: 1\rb[1]:\r  - 2\r", "a: 1\r\nb[1]: 2", "```toon\na: 1\nb[1]: 2\n```"])("TOON %j is read", (text) => {
    expect(writeJson(parse(text, { from: "toon" }))).toBe('{"a":1,"b":[2]}');
  });

  it("fenced dense text is read", async () => {
    const { text } = await prepare([{ a: 1 }], { to: "dense" });
    expect(parse(`\`\`\`\n${text}\n\`\`\`\n`, { from: "dense" })).toEqual([{ a: 1 }]);
  });
});

describe("errors name the likely cause", () => {
  it.each([
    ["", /empty/],
    [" \n// nothing\n", /empty/],
    ['{"a":[1,2', /cut off/],
    ['{"a":"hal', /cut off/],
    ['```json\n{"a":1}', /fence.*cut off/],
    ["<!DOCTYPE html>\n<html>", /HTML page/],
    ["HTTP/2 200\ncontent-type: application/json\n\n{}", /HTTP headers/],
    ['{"a":1}}', /closes nothing/],
    ["{'a': True}", /Python dict/],
    ['{"a": None}', /Python dict/],
    ["{“a”: 1}", /typographic/],
    ["items[2]{a,b}:\n  1,2\n  3,4", /TOON.*--from toon/],
    ["[2]: 1,2", /TOON.*--from toon/],
    ["# Dense JSON.\n{a:1}", /--from dense/],
    ["name: x\nage: 3", /--from toon or --from yaml/],
    ["1,2\n3,4", /--from csv/],
    ['Here it is:\n```json\n{"a":1}\n```', /around the Markdown fence/],
    [bytes('"', [0x95, 0x5c], 'x"'), /not a JSON escape.*--encoding/],
    [bytes("PK\x03\x04rest"), /--from xlsx/],
    [bytes([0xd0, 0xcf, 0x11, 0xe0]), /Office 97-2003/],
    [`${"[".repeat(1001)}${"]".repeat(1001)}`, /1,000 levels/],
  ])("for %j", (input, cause) => expect(read(input)).rejects.toThrow(cause));

  it("for JSON read as TOON", () => expect(read('{\n  "a": 1\n}', { from: "toon" })).rejects.toThrow(/--from json/));

  it("minified JSON that happens to be valid TOON gives a warning", async () => {
    expect((await read('{"id":7,"ok":true}', { from: "toon" })).report.warnings[0].message).toMatch(/looks like JSON/);
  });

  it("a cut line of JSON Lines is the one named", () =>
    expect(read('{"a":1}\n{"a":\n{"a":3}\n{"a":4}\n')).rejects.toThrow(
      expect.objectContaining({ line: 2, column: 6 }),
    ));

  it("an excerpt is short and holds no control character", async () => {
    const error = await read(`[${"1,".repeat(50_000)}\u001b[2J\u202e,${"2,".repeat(50_000)}]`).catch((error) => error);
    expect([error.line, error.column, error.excerpt.text[error.excerpt.caret]]).toEqual([1, 100_002, "�"]);
    expect(error.excerpt.text).toMatch(/^…[\d,[J�]{1,80}…$/);
  });
});
