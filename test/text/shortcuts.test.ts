import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyOf } from "../../src/protect/languages/patterns.ts";
import { slotOf, WordReader } from "../../src/protect/tagger/word-reader.ts";
import { CLUE, cluesIn } from "../../src/text/clues.ts";
import { doubtfulMarginView } from "../../src/text/margins.ts";
import { Phrases } from "../../src/text/phrases.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((list) => list.join(""));

describe("what spares a long text some reading", () => {
  it("gives the clues of its far end, as of a short text", async () => {
    const line = "Port 10.0.0.1 is up: 1234567\n";
    const end = textOf("@", "%", "\\", "abcdef", "-", ":", "_", "<", "é", "\x1b", "\x7f", "\t", " ", "]");
    await fc.assert(
      fc.property(end, (text) => cluesIn(line.repeat(200) + text) === cluesIn(line + text)),
      SEEDED,
    );
    expect(cluesIn(`${"x ".repeat(3000)}\n`) & CLUE.lines).not.toBe(0);
  });

  it("finds a phrase at any place, and after any character that is new", () => {
    const phrases = new Phrases().add(["zugangscode", "zq"], true);
    for (let gap = 1010; gap < 1030; gap++) {
      const text = `${String.fromCharCode(0x2500 + gap - 1010).padEnd(gap)}Zugangscode\0ZQ xzq`;
      const starts = [];
      phrases.each(text, ({ start }) => starts.push(start));
      expect(starts).toEqual([gap, gap + 12]);
    }
  });

  it("reads the words around thousands of new characters", () => {
    const han = Array.from({ length: 20_000 }, (_, index) => String.fromCharCode(0x4e00 + index)).join("");
    const words = new WordReader();
    words.open(`Ann${han}Ἀλέξης ǅ`);
    const starts = [];
    while (words.next()) starts.push([words.starts[slotOf(words.count - 1)], words.textOf(words.count - 1)]);
    expect(starts).toEqual([
      [0, "Ann"],
      [20_003, "Ἀλέξης"],
    ]);
  });

  it.each([
    ["differ in digits", "[10] a: x\n[27] a: y\n[305] a: z\n", "x\ny\nz\n"],
    ["part after the first word", "[10] a: x\n[27] b: y\n", "a: x\nb: y\n"],
    ["only start like numbered ones", "12:x\n13:y\n14:00:00\n", "x\ny\n"],
  ])("takes the margins off lines that %s", (_, text, lines) => {
    expect(doubtfulMarginView(text, new Map())?.text).toBe(lines);
  });
});

describe("an expression for a long list of words", () => {
  it("fits what the plain alternatives do, forwards and backwards, in either case", async () => {
    const word = textOf("a", "b", "]", "^", "-", "\\", "é", ".", " ").filter((text) => text !== "");
    const words = fc.uniqueArray(word, { minLength: 8, maxLength: 12 });
    await fc.assert(
      fc.property(words, word, (list, more) => {
        const plain = list.toSorted((a, b) => b.length - a.length).map((entry) => RegExp.escape(entry));
        const text = (list[0] + more + list[1]).toUpperCase();
        const matches = (group) => [`^(${group})`, `$(?<=(${group}))`].map((it) => new RegExp(it, "i").exec(text)[1]);
        expect(matches(anyOf(list))).toEqual(matches(plain.join("|")));
      }),
      SEEDED,
    );
  });
});
