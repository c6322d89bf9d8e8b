import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { runs } from "../support/arbitraries.ts";
import { HARMLESS, KEY, LABELLED, PW } from "./labelled-texts.ts";
import { fake, SENSITIVE } from "./samples.ts";
import { CARRIERS, DISGUISES, keys, passwords } from "./wrappings.ts";

const protector = createProtector();
const plain = (marked) => marked.replace(/[⟦⟧]/g, "");
const masked = (marked) => marked.replace(/⟦[^⟧]*⟧/g, "***");

describe.each(Object.entries(LABELLED))("a value in %s", (_, texts) => {
  it.each(texts)("is hidden, and nothing else is: %j", (marked) => {
    expect(protector.protect(plain(marked))).toBe(masked(marked));
  });
});

describe.each(Object.entries(HARMLESS))("%s", (_, texts) => {
  it.each(texts)("stays: %j", (text) => {
    expect(protector.protect(text)).toEqual(text);
  });
});

describe("each kind of value in each kind of wrapping", () => {
  // Known gaps: HTML coloured line by line, a sibling on a cut string's first line, an @ in a line of `.pgpass`.
  const labelled = Object.values(LABELLED).flat();
  const templates = labelled.filter((text) => !/^<table>|^- value:|^db:5432/.test(text));

  it.each(Object.entries(CARRIERS))("is hidden after its label %s", (_, carry) => {
    const wrong = templates.map(carry).filter((marked) => protector.protect(plain(marked)) !== masked(marked));
    expect(wrong).toEqual([]);
  });

  it.each(Object.entries(CARRIERS))("is not made up %s", (_, carry) => {
    const texts = Object.values(HARMLESS).flatMap((values) => values.filter((value) => typeof value === "string"));
    expect(texts.map(carry).filter((text) => protector.protect(text) !== text)).toEqual([]);
  });

  it.each(Object.entries(DISGUISES))("is hidden by its form with %s", (_, disguise) => {
    for (const value of [...SENSITIVE, "202-555-0147", fake("ghp_", 36)]) {
      for (const carry of Object.values(CARRIERS)) {
        const marked = carry(`see ${disguise(value)} now`);
        expect(protector.protect(plain(marked))).toBe(masked(marked));
      }
    }
  });

  it("is hidden whatever the password or the key is", async () => {
    const template = fc.constantFrom(...templates.filter((text) => text.includes(PW) || text.includes(KEY)));
    const carrier = fc.constantFrom(...Object.values(CARRIERS));
    const property = fc.property(template, carrier, passwords, keys, (text, carry, password, key) => {
      const marked = carry(text.replaceAll(PW, () => `⟦${password}⟧`).replaceAll(KEY, () => `⟦${key}⟧`));
      expect(protector.protect(plain(marked))).toBe(masked(marked));
    });
    await fc.assert(property, runs(2000));
  });
});
