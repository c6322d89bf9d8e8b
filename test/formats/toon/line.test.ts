import { describe, expect, it } from "vitest";
import { decode, decodeFromLines } from "../../../src/formats/toon/decode.ts";

describe("reading TOON by its bytes", () => {
  it("takes no character beyond ASCII for the syntax that has its low byte", () => {
    for (const syntax of ' ",:[]{}\\\t\r#-0') {
      const char = String.fromCharCode(0x100 + syntax.charCodeAt(0));
      const text = `${char}k${char}: ${char}1${char}\nrows[1]{a,b}:\n  ${char},"${char}"`;
      expect(decode(text)).toEqual({ [`${char}k${char}`]: `${char}1${char}`, rows: [{ a: char, b: char }] });
    }
  });

  it("tells apart keys that differ only in high bits", () => {
    const keys = ["i", "é", "ũ", "ǩ", "😩"].map((char) => `a${char}z`);
    expect(Object.keys(decode(keys.map((key) => `${key}: 1`).join("\n")))).toEqual(keys);
  });

  it("sees nothing of a longer line before", () => {
    expect(() => decodeFromLines(["abc: 1", "def"])).toThrow('Expected "key: value"');
  });

  it("reads lines on both sides of each stretch, and one that is longer", () => {
    const items = Array.from({ length: 30_000 }, (_, at) => (at === 15_000 ? "é".repeat(300_000) : `item ${at}`));
    const lines = [`[${items.length}]:`, ...items.map((item) => `  - ${item}`)];
    expect(decode(lines.join("\r\n"))).toEqual(items);
    lines[29_000] = '  - "open';
    expect(() => decode(lines.join("\n"))).toThrow(expect.objectContaining({ line: 29_001, column: 5 }));
  });

  it.each([
    ["1e3", 1000],
    ["-1.5E-2", -0.015],
    ["1.2.3", "1.2.3"],
    ["1e", "1e"],
    ["2024-05-17", "2024-05-17"],
    ["0.1234567890123456", 0.1234567890123456],
  ])("reads %s", (token, value) => {
    expect(decode(`a: ${token}`)).toEqual({ a: value });
  });
});
