import * as fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { counterOf, loadCounter } from "../../src/tokens/count.ts";
import { coreOf } from "../../src/tokens/long-run.ts";
import { piecesOf } from "../../src/tokens/pieces.ts";
import { runs } from "../support/arbitraries.ts";
import { random } from "../support/batches.ts";
import { ENCODINGS, trickyText } from "./texts.ts";

function drawn(alphabet, length) {
  const [next, characters] = [random(7), [...alphabet]];
  return Array.from({ length }, () => characters[Math.floor(next() * characters.length)]).join("");
}

const ALPHABETS = {
  "one letter": "a",
  "two letters": "ab",
  "lower case": "etaoinshrdlu",
  "upper case among CJK": "AV亚洲",
  spaces: " ",
  "spaces and line breaks": "      \n\t",
  digits: "0123456789",
  punctuation: '[]{},"',
  "rare CJK": "中文龘靐齉爨",
  emoji: "😀🧬🫠",
  "combining marks": "ที่นี",
  "lone surrogates": "\ud83d=",
  base64: "ABCDXYZabcdxyz0189+/",
};

describe.each(ENCODINGS)("counting with $name", ({ encoding, reference }) => {
  const count = counterOf(encoding);

  it.each(Object.entries(ALPHABETS))("is exact on a long run of %s", (_, alphabet) => {
    const text = `{"note":"it's ${drawn(alphabet, 14_000)}x", "n": 12345}`;
    expect(count(text)).toBe(reference(text));
  });

  it("is exact on a text of many chunks", async () => {
    const text = (await fc.sample(trickyText, runs(1500))).join("");
    expect(count(text)).toBe(reference(text));
  });

  it("splits a text by its Latin-1 twin as the pattern itself does", async () => {
    const pattern = coreOf(encoding.default).tokenSplitRegex;
    const property = fc.property(trickyText, (text) => {
      expect([...piecesOf(text, pattern, 0)]).toEqual(text.match(pattern) ?? []);
    });
    await fc.assert(property, { ...runs(300), examples: [["'ſa it'ſa"]] });
  });
});

describe("a counter", () => {
  const { encoding, reference } = ENCODINGS[0];

  it("counts a run that is too long for the library's pattern", () => {
    expect(counterOf(encoding)("中".repeat(9_000_000))).toBe(9000 * reference("中".repeat(1000)));
  });

  it("never has the library merge a long run at once", () => {
    const merge = vi.spyOn(coreOf(encoding.default), "bytePairEncode");
    expect(counterOf(encoding)("a".repeat(800_000))).toBe(1000 * reference("a".repeat(800)));
    expect(Math.max(...merge.mock.calls.map(([piece]) => piece.length))).toBeLessThan(10_000);
    merge.mockRestore();
  });

  it("refuses a run that it can't split, and says what to do", () => {
    expect(() => counterOf(encoding)("ที่".repeat(3_000_000))).toThrow(/too long to count.*cl100k_base/);
  });

  it("stays exact with a library whose inside it doesn't know", () => {
    const text = "ab".repeat(6000);
    expect(counterOf({ ...encoding, default: {} })(text)).toBe(reference(text));
  });

  it("empties the library's cache as text goes by, across counters too", () => {
    const fake = { countTokens: () => 1, clearMergeCache: vi.fn(), default: {} };
    for (let megabyte = 0; megabyte < 10; megabyte++) counterOf(fake)("word ".repeat(200_000));
    expect(fake.clearMergeCache).toHaveBeenCalledTimes(2);
  });

  it("takes a special marker as text", async () => {
    expect((await loadCounter())("<|endoftext|>")).toBeGreaterThan(1);
  });
});
