import { describe, expect, it } from "vitest";
import { Excerpter } from "../../src/budget/excerpt.ts";

const ENCRYPTED = `ENCRYPTED|${"0a".repeat(12)}|${"1b".repeat(150)}|${"2c".repeat(16)}`;

describe("an excerpt", () => {
  it.each([
    ["a surrogate pair", "😀", ""],
    ["a number", "1234567", " "],
    ["a pseudonym", "EMAIL_12", ","],
    ["a keyed pseudonym of a long kind", "CUSTOMER_ACCOUNT_NUMBER_0123456789abcdef", "/"],
    ["pseudonyms joined by underscores", "CREDIT_CARD_12", "_"],
    ["pseudonyms with nothing between", "EMAIL_12", ""],
    ["an encrypted value", ENCRYPTED, " "],
  ])("never splits %s", (_, unit, separator) => {
    const text = (unit + separator).repeat(Math.ceil(1500 / unit.length));
    const excerpter = new Excerpter(text);
    let kept = "";
    for (let length = 0; length < 1200; length++) {
      const { head, tail } = excerpter.ends(length);
      kept = text.slice(0, head);
      for (const end of [kept, text.slice(tail)]) expect(end.replaceAll(unit, "").replaceAll(separator, "")).toBe("");
    }
    expect(kept).toContain(unit);
  });

  it("cuts inside a word that has no end", () => {
    expect(new Excerpter("a".repeat(1000)).ends(100)).toEqual({ head: 100, tail: 1000 });
  });

  it("counts what is missing in whole characters", () => {
    expect(new Excerpter("😀😀😀a\ud83d😀").missing({ head: 2, tail: 8 })).toBe(4);
  });
});
