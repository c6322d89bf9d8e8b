import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { parseKey } from "../../src/protect/cipher/cipher.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { decryptStage } from "../../src/protect/restore/decrypt-stage.ts";
import { protectStages, scrub } from "../../src/protect/stages.ts";
import { seal } from "../../src/value/sealed.ts";
import { gather, isUnstreamable } from "../../src/value/sink.ts";
import { runs } from "../support/arbitraries.ts";
import { KEY, OTHER_KEY, restorable, runProtect, runStage, SENSITIVE, withSecrets } from "./samples.ts";

const plain = (value) => JSON.parse(writeJson(value));
const patched = (value, patch) => jsonPatch.applyPatch(plain(value), plain(patch), true, true, false).newDocument;
/** The oracle assigns to `__proto__`, and can't move from or to an empty key. */
const suitsOracle = (value) => !/"(?:__proto__|)":/.test(writeJson(value));
const IGNORED = ["$.a", "$..[1].email", "$[?@.id].b", "$..c[-1]"];

describe("the protection stage", () => {
  it.each([{ mode: "mask" }, { mode: "pseudonymize" }, { mode: "pseudonymize", ignorePaths: IGNORED }])(
    "gives the same output, patch and findings whole as in batches, with %j",
    async (options) => {
      let compared = 0;
      const check = (value, seed) => {
        const whole = writeJson(runProtect(createProtector(options), value));
        try {
          expect(writeJson(runProtect(createProtector(options), value, seed))).toBe(whole);
          compared++;
        } catch (error) {
          if (!isUnstreamable(error)) throw error;
        }
      };
      await fc.assert(fc.property(withSecrets, fc.nat(), check), runs(250));
      expect(compared).toBeGreaterThan(200);
    },
  );

  it("finds a pair wherever a batch cuts it", () => {
    const value = [
      { value: "x", a: 1, b: 2, name: "token" },
      { name: "Ann Lee", a: 1, email: "e" },
      { key: "ssn", value: ["x"] },
    ];
    const expected = [
      { ...value[0], value: "***" },
      { name: "***", a: 1, email: "***" },
      { key: "ssn", value: ["***"] },
    ];
    for (let seed = 0; seed < 100; seed++)
      expect(runProtect(createProtector(), value, seed * 7919).output).toEqual(expected);
  });

  it.each(["mask", "pseudonymize", "encrypt"])("writes a patch that gives its output, in %s mode", async (mode) => {
    const check = (value) => {
      const { output, patch } = runProtect(createProtector({ mode, key: KEY }), value);
      expect(patched(value, patch)).toEqual(plain(output));
    };
    await fc.assert(fc.property(withSecrets.filter(suitsOracle), check), runs(150));
  });

  it.each(["mask", "pseudonymize", "encrypt"])(
    "leaves no finding in its output or its places, in %s mode",
    async (mode) => {
      const place = fc.constantFrom(
        (text) => text,
        (text) => `see ${text}, then`,
        (text) => `https://example.org/?q=${encodeURIComponent(text)}&n=1`,
        (text) => ({ [text]: [text] }),
        (text) => [JSON.stringify({ note: text })],
        (text) => ({ note: `line\n${text}` }),
      );
      const check = (text, first, wrappers) => {
        const value = wrappers.reduce((inner, wrap) => wrap(inner), first(text));
        const { output, found } = runProtect(createProtector({ mode, key: KEY }), value);
        expect(found).not.toEqual([]);
        for (const form of [text, encodeURIComponent(text)]) expect(writeJson([output, found])).not.toContain(form);
      };
      const wrapper = fc.constantFrom(
        (inner) => [inner],
        (inner) => ({ a: inner }),
        (inner) => JSON.stringify({ inner }),
      );
      await fc.assert(
        fc.property(fc.constantFrom(...SENSITIVE), place, fc.array(wrapper, { maxLength: 3 }), check),
        runs(200),
      );
    },
  );

  it("keeps masked keys distinct and in their places", () => {
    const value = parseJson('{"9":0,"ann@example.com":1,"***#2":2,"bo@example.com":3,"to 203.0.113.9":4,"1":5}');
    expect(writeJson(createProtector().protect(value))).toBe('{"9":0,"***":1,"***#2":2,"***#3":3,"to ***#4":4,"1":5}');
  });

  it("refuses to stream a key that an earlier masked key has taken", () => {
    const stage = protectStages(
      createProtector(),
      gather("The test", () => {}),
      { inputBytes: 2 ** 30 },
    );
    stage.open("object", undefined);
    stage.batch({ "ann@example.com": 1 }, 1);
    expect(() => stage.batch({ "***": 2 }, 1)).toThrow(/only be settled in memory/);
  });

  it("walks the deepest document", () => {
    const nested = (text) => `${'{"a":['.repeat(500)}"${text}"${"]}".repeat(500)}`;
    const protector = createProtector({ mode: "pseudonymize" });
    const output = protector.protect(parseJson(nested("ann@example.com")));
    expect(writeJson(output)).toBe(nested("EMAIL_1"));
    expect(writeJson(protector.restore(output))).toBe(nested("ann@example.com"));
  });

  it("refuses an object that is not a protector", () => {
    expect(() => protectStages({}, undefined)).toThrow(/createProtector/);
  });
});

describe("sealed values", () => {
  it("are protected whatever detect and ignorePaths say, and come back with their types", () => {
    const protector = createProtector({ detect: [], ignorePaths: ["$"], key: KEY });
    const value = [
      seal({ a: 1 }, "mask"),
      seal({ a: [1] }, "pseudonymize"),
      seal(7, "pseudonymize", "order"),
      seal(null, "encrypt"),
    ];
    const { output, found } = runProtect(protector, value);
    expect(output).toEqual(["***", "VALUE_1", "ORDER_1", expect.stringMatching(/^ENCRYPTED\|/)]);
    expect(found).toEqual([
      ["value", 0],
      ["value", 1],
      ["order", 2],
      ["value", 3],
    ]);
    expect(protector.decrypt(protector.restore(output))).toEqual(["***", { a: [1] }, 7, null]);
  });

  it("get the pseudonym that detection gives the same value", () => {
    const value = [seal("ann@example.com", "pseudonymize"), "cc ann@example.com"];
    expect(runProtect(createProtector({ mode: "pseudonymize" }), value).output).toEqual(["EMAIL_1", "cc EMAIL_1"]);
  });

  it("put neither a secret nor a masked part into the vault", () => {
    const protector = createProtector();
    const inner = { password: "fake", a: seal("private", "mask"), b: seal(1, "encrypt") };
    const { output } = runProtect(protector, { token: seal("fake", "pseudonymize"), c: seal(inner, "pseudonymize") });
    expect(protector.restore(output)).toEqual({ token: "***", c: { password: "***", a: "***", b: 1 } });
  });

  it("are not confused with an earlier look-alike of their rule's kind", () => {
    const value = ["ORDER_1", seal("x", "pseudonymize", "order")];
    expect(
      runProtect(createProtector(), value, undefined, { between: { stages: (next) => next, kinds: ["order"] } }).output,
    ).toEqual(["ORDER_1", "ORDER_2"]);
  });

  it("need a key to be encrypted", () => {
    expect(() => runProtect(createProtector(), seal(1, "encrypt"))).toThrow(/needs a key/);
  });
});

describe("decrypting", () => {
  const protector = createProtector({ mode: "encrypt", key: KEY });
  const decrypt = (value, seed) =>
    runStage((next, { patch }) => decryptStage(parseKey(KEY), next, { patch }), value, seed);

  it("gives the input back, with the same patch whole as in batches", async () => {
    const check = (value, seed) => {
      const encrypted = protector.protect(value);
      const whole = decrypt(encrypted);
      expect(writeJson(whole.output)).toBe(writeJson(value));
      expect(writeJson(decrypt(encrypted, seed))).toBe(writeJson(whole));
      if (suitsOracle(value)) expect(patched(encrypted, whole.patch)).toEqual(plain(value));
    };
    await fc.assert(fc.property(fc.oneof(withSecrets, restorable), fc.nat(), check), runs(150));
  });

  it("gives back text that only looked encrypted", () => {
    const value = { "ENCRYPTED|a": "ENCRYPTED|b" };
    expect(protector.decrypt(protector.protect(value))).toEqual(value);
  });

  it("says where a wrong key failed, and changes nothing", () => {
    const value = {
      a: [
        protector.protect("ann@example.com"),
        createProtector({ mode: "encrypt", key: OTHER_KEY }).protect("2001:db8::1"),
      ],
    };
    const before = structuredClone(value);
    expect(() => protector.decrypt(value)).toThrow(/At \$\.a\[1\]: .*key is wrong/);
    expect(value).toEqual(before);
  });

  it("refuses to let a decrypted key overwrite another", () => {
    const value = { [protector.protect("ann@example.com")]: 1, "ann@example.com": 2 };
    expect(() => protector.decrypt(value)).toThrow(/already has/);
  });
});

describe("scrub", () => {
  it("masks in any mode, and adds nothing to the vault", () => {
    const protector = createProtector({ mode: "pseudonymize" });
    expect(scrub(protector, 'At $["ann@example.com"].x: /203.0.113.9/a')).toBe('At $["***"].x: /***/a');
    expect(protector.vault.size).toBe(0);
  });
});
