import { describe, expect, it } from "vitest";
import * as protection from "../../src/pipeline/protection.ts";
import { buildStages } from "../../src/pipeline/stages.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { gather } from "../../src/value/sink.ts";

function run(value, inStrings, protector?) {
  let result: unknown;
  const end = gather("A test", (output) => {
    result = output;
  });
  buildStages({ rules: [], protector, inStrings }, { protection }, end, {}).sink.whole(value);
  return result;
}

const choosing = (word, mode, kind?) => (text) =>
  text.includes(word) ? [{ start: text.indexOf(word), end: text.indexOf(word) + word.length, mode, kind }] : [];

describe("spans that rules choose in a string", () => {
  it("are hidden with no protector", () => {
    expect(run({ a: "salary=4321 ok" }, { chosenIn: choosing("4321", "mask") })).toEqual({ a: "salary=*** ok" });
  });

  it("have their own mode, beside the findings", () => {
    const chosenIn = choosing("4321", "pseudonymize", "pay");
    expect(run("ann@example.com gets 4321", { chosenIn }, createProtector())).toBe("*** gets PAY_1");
  });

  it("never take a secret into the vault", () => {
    const protector = createProtector();
    const chosenIn = choosing("password=hunter2 x", "pseudonymize");
    expect(run("a password=hunter2 x", { chosenIn }, protector)).toBe("a ***");
    expect(protector.vault.size).toBe(0);
  });
});

describe("a verbatim text", () => {
  const text = '{"password": "a\\"b1",\r\n "phone": 4155550132, "lastName": "M\\u00fcller"}';

  it("gives each stand-in the text that it replaces", () => {
    const standIn = (source) => `<${source}>`;
    expect(run(text, { standIn, verbatim: true }, createProtector())).toBe(
      '{"password": "<a\\"b1>",\r\n "phone": <4155550132>, "lastName": "<M\\u00fcller>"}',
    );
  });

  it("has pseudonyms for values as they are spelled", () => {
    const protector = createProtector({ mode: "pseudonymize" });
    expect(run(text, { verbatim: true }, protector)).toBe(
      '{"password": "***",\r\n "phone": PHONE_1, "lastName": "NAME_1"}',
    );
    expect(protector.vault.toJSON().pseudonyms).toEqual({ PHONE_1: "4155550132", NAME_1: "M\\u00fcller" });
  });
});
