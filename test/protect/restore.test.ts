import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeJson } from "../../src/formats/json/write.ts";
import { ENGINE } from "../../src/protect/engine.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { TextRestorer } from "../../src/protect/restore/restore.ts";
import { runs } from "../support/arbitraries.ts";
import { KEY, restorable } from "./samples.ts";

const pseudonymizer = (options) => createProtector({ mode: "pseudonymize", ...options });
const restorerOf = (protector, options = {}) => new TextRestorer(protector[ENGINE].pseudonyms, options);

function filled() {
  const protector = pseudonymizer();
  protector.protect({ email: "ann@example.com", surname: 'O"Neil', card: 4111111111111111 });
  return protector;
}

describe("restoring", () => {
  it.each([{}, { keyed: true, key: KEY, vault: pseudonymizer().vault.toJSON() }])(
    "gives the input back, from the value and from its JSON text (%#)",
    async (options) => {
      const check = (value, indent) => {
        const protector = pseudonymizer(options);
        const [safe] = protector.protect([value]);
        expect(writeJson(protector.restore([safe]))).toBe(writeJson([value]));
        expect(protector.restore(writeJson([safe], indent))).toBe(writeJson([value], indent));
      };
      await fc.assert(fc.property(restorable, fc.constantFrom(0, 2), check), runs(300));
    },
  );

  it.each([
    [
      "Email_1, email_1's, **EMAIL\\_1**, _EMAIL_1_",
      "ann@example.com, ann@example.com's, **ann@example.com**, _ann@example.com_",
    ],
    ["EMAIL_10 MY_EMAIL_1 EMAIL_1x EMAIL_1_b", "EMAIL_10 MY_EMAIL_1 EMAIL_1x EMAIL_1_b"],
    ['She said "NAME_1" and "CARD_1".', 'She said "O"Neil" and "4111111111111111".'],
    ['"NAME_1" is here', '"O"Neil" is here'],
    ['"to NAME_1"\n', '"to O\\"Neil"\n'],
    ['{"CARD_1":"CARD_1","b":"no. CARD_1"}', '{"4111111111111111":4111111111111111,"b":"no. 4111111111111111"}'],
    ['{"a":"NAME_1"}\n{"a":"x\\nNAME_1"}\n', '{"a":"O\\"Neil"}\n{"a":"x\\nO\\"Neil"}\n'],
    ['NAME_1 [sic]:\n```json\n["NAME_1"]\n```\n"NAME_1"', 'O"Neil [sic]:\n```json\n["O\\"Neil"]\n```\n"O"Neil"'],
    ['[see "NAME_1"]', '[see "O"Neil"]'],
    [JSON.stringify(['["NAME_1","CARD_1"]']), JSON.stringify(['["O\\"Neil",4111111111111111]'])],
  ])("turns %j into %j", (reply, expected) => {
    expect(filled().restore(reply)).toBe(expected);
  });

  it("reports unknown pseudonyms, but not words of the input", () => {
    const protector = filled();
    protector.protect("see IP_7");
    const unknown = [];
    protector.restore({ PHONE_1: "email\\_10, EMAIL_1, IP_7, ROW_1" }, { onUnknown: (word) => unknown.push(word) });
    expect(unknown).toEqual(["PHONE_1", "EMAIL_10"]);
  });

  it("loses no member when two keys restore alike", () => {
    expect(filled().restore({ EMAIL_1: 1, email_1: 2 })).toEqual({ "ann@example.com": 1, email_1: 2 });
  });

  it("changes no argument", () => {
    const protector = filled();
    const value = { a: ["ann@example.com", "EMAIL_1"] };
    protector.protect(value);
    protector.restore(value);
    expect(value).toEqual({ a: ["ann@example.com", "EMAIL_1"] });
  });
});

describe("restoring a stream", () => {
  it("gives the same text and reports wherever the chunks are cut", async () => {
    const protector = filled();
    const pieces = [
      "EMAIL_1",
      "NAME_1",
      '"CARD_1"',
      '\\"CARD_1\\"',
      "name\\_1",
      "IP_2",
      "%20",
      '{"a":',
      '["',
      ...'0_" \\n\n[],😀',
    ];
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
    const check = (reply, size) => {
      const [streamed, whole] = [[], []];
      const restorer = restorerOf(protector, { onUnknown: (word) => streamed.push(word) });
      const chunks = reply.match(new RegExp(`[^]{1,${size}}`, "g")) ?? [];
      const output = [...chunks.map((chunk) => restorer.push(chunk, false)), restorer.push("", true)];
      expect(output.join("")).toBe(protector.restore(reply, { onUnknown: (word) => whole.push(word) }));
      expect(output.filter((chunk) => !chunk.isWellFormed())).toEqual([]);
      expect(streamed.sort()).toEqual(whole.sort());
    };
    await fc.assert(fc.property(text, fc.integer({ min: 1, max: 9 }), check), runs(1000));
  });

  it.each([
    ["Hello there", "Hello there"],
    ["a phone", "a phone"],
    ["to EMA", "to "],
    ["to EMAIL_1", "to "],
    ["to EMAIL_1.", "to ann@example.com."],
    ["to EMAILS", "to EMAILS"],
    ['{"a":"', '{"a":'],
    ['{"', '{"'],
  ])("holds back of %j only what may still change", (chunk, expected) => {
    expect(restorerOf(filled(), { onUnknown() {} }).push(chunk, false)).toBe(expected);
  });

  it("is a TransformStream of text", async () => {
    const read = async (chunks) => {
      let text = "";
      for await (const chunk of ReadableStream.from(chunks).pipeThrough(filled().restoreStream())) text += chunk;
      return text;
    };
    expect(await read(["to EM", "AIL_", "1"])).toBe("to ann@example.com");
    await expect(read([new Uint8Array(1)])).rejects.toThrow(/TextDecoderStream/);
  });
});

it("takes no key such as address_1 for a pseudonym", () => {
  const protector = createProtector({ mode: "pseudonymize" });
  protector.protect({ street: "1 Main St" });
  expect(protector.restore({ address_1: "address_1", ADDRESS_1: 0 })).toEqual({
    address_1: "1 Main St",
    "1 Main St": 0,
  });
});
