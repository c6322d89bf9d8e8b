import { expect, it, vi } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";

// One object, and its place in the list, are all that a language takes.
vi.mock("../../src/protect/languages/list.ts", async (original) => {
  const quenlish = {
    code: "qq",
    name: "Quenlish",
    script: "Latin",
    names: { titles: "zorl", introductions: "mek vorn" },
    keys: { personName: "vornek", phone: "zingel", password: "skrütt", customer: "kliv" },
    grammar: { copulas: "ul" },
    phones: { nouns: "zingel" },
    numbers: { documents: "folktal" },
    births: { verbs: "spawnek", months: "thermidor" },
    secrets: { passwords: "skrütt" },
    addresses: { endings: "vrax" },
  };
  return { LANGUAGES: [...(await original()).LANGUAGES, quenlish] };
});

it.each([
  [
    { VORNEK: "x", zingelKliv: "1", skruett: "x" },
    { VORNEK: "***", zingelKliv: "***", skruett: "***" },
  ],
  ["Skrütt ul sunshine.", "Skrütt ul ***."],
  ["zingel ul 55 501 47", "zingel ul ***"],
  ["folktal ul 4471-0098", "folktal ul ***"],
  ["spawnek 9 thermidor 1980", "spawnek ***"],
  ["Ulmenvrax 12", "***"],
])("a made-up language finds the values in %j, unless it is left out", (value, expected) => {
  const protect = (languages) => createProtector({ languages }).protect(value);
  expect([protect(undefined), protect(["qq"]), protect(["en"])]).toEqual([expected, expected, value]);
});
