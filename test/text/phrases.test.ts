import * as fc from "fast-check";
import { expect, it } from "vitest";
import { Phrases } from "../../src/text/phrases.ts";
import { runs } from "../support/arbitraries.ts";

function found(phrases, text, compounding) {
  const matches = [];
  new Phrases().add(phrases, true, compounding).each(text, ({ start, end }) => matches.push(text.slice(start, end)));
  return matches;
}

it.each([
  [
    "the longest phrase, and no part of a word",
    ["pass", "pass phrase"],
    "Pass-Phrase, bypass, passes",
    ["Pass-Phrase"],
  ],
  ["Turkish letters in any case", ["şifre", "adı"], "ŞİFRE sifre ADI adi", ["ŞİFRE", "sifre", "ADI", "adi"]],
  ["letters that are spelled out", ["führerschein", "straße"], "Fuehrerschein STRASSE", ["Fuehrerschein", "STRASSE"]],
  ["words with no space around them", ["密码", "是", "pin"], "我的密码是pin码", ["密码", "是", "pin"]],
  ["no word that goes on with a vowel sign", ["नाम"], "नामी नाम", ["नाम"]],
  ["a word after an attached Arabic conjunction", ["كلمة"], "وكلمة", ["كلمة"]],
])("finds %s", (_, phrases, text, expected) => {
  expect(found(phrases, text)).toEqual(expected);
});

it("lets only a long phrase be a part of a compound", () => {
  const text = "Kennwörter Hauptkennwort spin pins";
  expect(found(["kennwort", "pin"], text, { asEnd: 6 })).toEqual(["kennwort"]);
  expect(found(["kennwort", "pin"], text, { asStart: 6 })).toEqual(["Kennwört"]);
});

it("finds what a regular expression of the same words does", async () => {
  const word = fc.stringMatching(/^[ab]{1,6}(?: [ab]{1,3})?$/);
  const property = fc.property(fc.array(word, { minLength: 1 }), fc.array(word), (phrases, words) => {
    const text = words.join(" ").toUpperCase();
    const pattern = new RegExp(`\\b(?:${phrases.toSorted((a, b) => b.length - a.length).join("|")})\\b`, "gi");
    expect(found(phrases, text)).toEqual(text.match(pattern) ?? []);
  });
  await fc.assert(property, runs(300));
});

it("gives lists that share a pass what each finds alone, whenever they are made", async () => {
  const word = fc.stringMatching(/^[ab]{1,6}$/);
  const lists = fc.array(fc.array(word, { minLength: 1 }), { minLength: 2, maxLength: 12 });
  const property = fc.property(lists, fc.array(word), (allPhrases, words) => {
    const text = words.join(" ");
    for (const phrases of allPhrases) {
      const pattern = new RegExp(`\\b(?:${phrases.join("|")})\\b`, "g");
      const expected = [...text.matchAll(pattern)].map(({ index }) => index);
      const starts = [];
      new Phrases("texts").add(phrases, true).each(text, (match) => starts.push(match.start));
      expect(starts).toEqual(expected);
    }
  });
  await fc.assert(property, runs(100));
});
