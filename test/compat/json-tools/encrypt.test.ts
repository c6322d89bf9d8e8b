import { createCipheriv, createDecipheriv } from "node:crypto";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { decrypt, encrypt } from "../../../src/compat/json-tools/encrypt.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { clone } from "../../../src/value/value.ts";
import { documents, runs } from "../../support/arbitraries.ts";

const KEY = "fake".repeat(8);
const CIPHERTEXT = /^ENCRYPTED\|[\da-f]{24}\|[\da-f]*\|[\da-f]{32}$/;

it.each([
  ["strings", [], ["card", "ip", "name"]],
  ["creditCards", [], ["card"]],
  ["ipAddresses", [], ["ip"]],
  ["keyRegex", ["NAME|age"], ["name", "age"]],
  ["valueRegex", ["^an|^41$"], ["name", "age"]],
])("%s encrypts its values in place, and no others", (name, rest, keys) => {
  const original = { card: "4".padEnd(16, "0"), ip: "::1", name: "Ann", age: 41 };
  const object = { ...original };
  expect(encrypt[name](object, ...rest, KEY)).toBeUndefined();
  expect(Object.keys(object).filter((key) => CIPHERTEXT.test(object[key]))).toEqual(keys);
  decrypt(object, KEY);
  expect(object).toEqual(original);
});

it.each([KEY, Buffer.from(KEY).toString("hex")])("writes plain AES-256-GCM of a string's UTF-8 with key %#", (key) => {
  const object = { a: "Zoë 😀" };
  encrypt.strings(object, key);
  const [iv, body, tag] = object.a
    .split("|")
    .slice(1)
    .map((hex) => Buffer.from(hex, "hex"));
  const decipher = createDecipheriv("aes-256-gcm", KEY, iv).setAuthTag(tag);
  expect(Buffer.concat([decipher.update(body), decipher.final()]).toString()).toBe("Zoë 😀");
});

it("reads plain AES-256-GCM of a string's UTF-8", () => {
  const iv = Buffer.alloc(12, 7);
  const cipher = createCipheriv("aes-256-gcm", KEY, iv);
  const body = cipher.update("12", "utf8", "hex") + cipher.final("hex");
  const object = [`ENCRYPTED|${iv.toString("hex")}|${body}|${cipher.getAuthTag().toString("hex")}`];
  decrypt(object, KEY);
  expect(object).toEqual(["12"]);
});

it("encrypts any value under a key, and decrypts it to the same type", async () => {
  await fc.assert(
    fc.property(documents(), (secret) => {
      const object = clone({ secret });
      encrypt.keyRegex(object, "secret", KEY);
      for (const text of [object.secret].flat()) expect(text).toMatch(CIPHERTEXT);
      decrypt(object, KEY);
      expect(writeJson(object)).toBe(writeJson({ secret }));
    }),
    runs(200),
  );
});

it("encrypts an object that is reached twice only once", () => {
  const shared = { a: "x" };
  encrypt.strings([shared, shared], KEY);
  decrypt(shared, KEY);
  expect(shared).toEqual({ a: "x" });
});

it.each([
  ["a changed value", (text) => text.slice(0, -1) + (text.endsWith("0") ? "1" : "0"), KEY],
  ["a shortened tag", (text) => text.slice(0, -24), KEY],
  ["a wrong key", (text) => text, "mock".repeat(8)],
])("refuses %s, and leaves the object as it was", (_, damage, key) => {
  const object = { a: "first", b: "second" };
  encrypt.strings(object, KEY);
  object.b = damage(object.b);
  const before = { ...object };
  expect(() => decrypt(object, key)).toThrow(/damaged|wrong/);
  expect(object).toEqual(before);
});

it("refuses a key of the wrong length even where nothing matches", () => {
  expect(() => encrypt.strings({}, "short")).toThrow(/32/);
});
