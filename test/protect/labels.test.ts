import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { HARMLESS, LABELLED } from "./labelled-texts.ts";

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
