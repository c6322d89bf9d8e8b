import { createDecipheriv } from "node:crypto";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeJson } from "../../src/formats/json/write.ts";
import { decryptValue, encryptValue, generateKey, isEncrypted, parseKey } from "../../src/protect/cipher/cipher.ts";
import * as native from "../../src/protect/cipher/crypto-node.ts";
import * as portable from "../../src/protect/cipher/crypto-portable.ts";
import { damaged, documents, runs } from "../support/arbitraries.ts";
import { KEY, OTHER_KEY } from "./samples.ts";

const key = parseKey(KEY);

describe("keys", () => {
  it("reads 32 characters as their bytes, and 64 hex digits as hex", () => {
    expect([...parseKey("a".repeat(32))]).toEqual(Array(32).fill(97));
    expect([...parseKey("aB".repeat(32))]).toEqual(Array(32).fill(0xab));
  });

  it.each(["", "a".repeat(31), "z".repeat(64), "é".repeat(32), "é".repeat(16), undefined])("refuses %j", (text) => {
    expect(() => parseKey(text)).toThrow(/32 ASCII characters or 64 hex digits/);
  });

  it("generates a new key each time", () => {
    expect(parseKey(generateKey())).toHaveLength(32);
    expect(generateKey()).not.toBe(generateKey());
  });
});

describe("encrypted values", () => {
  it("holds a string's plain UTF-8, as @tsmx/json-tools reads it", () => {
    const [, iv, body, tag] = encryptValue("né 😀", key)
      .split("|")
      .map((hex) => Buffer.from(hex, "hex"));
    const decipher = createDecipheriv("aes-256-gcm", KEY, iv).setAuthTag(tag);
    expect(decipher.update(body, undefined, "utf8") + decipher.final("utf8")).toBe("né 😀");
    expect([iv.length, tag.length]).toEqual([12, 16]);
  });

  it("gives any value back with its type", async () => {
    const odd = fc.constantFrom("", "\ufeffa", "\ud800", "\u00ff\u00011", "1", "null", -0);
    const check = (value) => {
      expect(writeJson(decryptValue(encryptValue(value, key), key))).toBe(writeJson(value));
    };
    await fc.assert(fc.property(fc.oneof(documents(), odd), check), runs(200));
  });

  it("uses a fresh IV", () => {
    expect(encryptValue("a", key)).not.toBe(encryptValue("a", key));
  });

  it("refuses a wrong key", () => {
    expect(() => decryptValue(encryptValue("a", key), parseKey(OTHER_KEY))).toThrow(/key is wrong/);
  });

  it("refuses every change to the text", async () => {
    const text = encryptValue("some text", key);
    const check = (changed) => {
      fc.pre(changed !== text && isEncrypted(changed));
      expect(() => decryptValue(changed, key)).toThrow(/damaged|was changed/);
    };
    await fc.assert(fc.property(damaged(fc.constant(text), ["0", "f", "|", "z", "00"]), check), runs(300));
  });

  it("refuses a newer form of typed value", () => {
    const iv = new Uint8Array(12);
    const tagged = native.toHex(native.encrypt(key, iv, Uint8Array.of(0xff, 2, 49)));
    const text = ["ENCRYPTED", native.toHex(iv), tagged.slice(0, -32), tagged.slice(-32)].join("|");
    expect(() => decryptValue(text, key)).toThrow(/newer version/);
  });
});

describe("the two sets of primitives", () => {
  it("have the same functions", () => {
    expect(Object.keys(portable).sort()).toEqual(Object.keys(native).sort());
  });

  it("agree", async () => {
    const check = (plain, text) => {
      const iv = portable.randomBytes(12);
      const tagged = native.encrypt(key, iv, plain);
      expect(portable.toHex(portable.encrypt(key, iv, plain))).toBe(native.toHex(tagged));
      expect([...portable.decrypt(key, iv, portable.fromHex(native.toHex(tagged).toUpperCase()))]).toEqual([...plain]);
      expect([...portable.hmacSha256(key, text)]).toEqual([...native.hmacSha256(key, text)]);
      tagged[0] ^= 1;
      for (const { decrypt } of [native, portable]) expect(() => decrypt(key, iv, tagged)).toThrow();
    };
    await fc.assert(fc.property(fc.uint8Array(), fc.string({ unit: "binary" }), check), runs(50));
  });
});
