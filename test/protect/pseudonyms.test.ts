import { createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { fake, KEY, OTHER_KEY } from "./samples.ts";

const pseudonymizer = (options) => createProtector({ mode: "pseudonymize", ...options });

describe("pseudonyms", () => {
  it("give one value one pseudonym, across documents and a serialized vault", () => {
    const first = pseudonymizer();
    expect(first.protect(["ann@example.com", "cc bo@example.com, ann@example.com"])).toEqual([
      "EMAIL_1",
      "cc EMAIL_2, EMAIL_1",
    ]);
    const stored = JSON.stringify(first.vault);
    for (const vault of [stored, JSON.parse(stored), first.vault]) {
      expect(pseudonymizer({ vault }).protect("cy@example.com bo@example.com")).toBe("EMAIL_3 EMAIL_2");
    }
    expect(first.restore("EMAIL_3")).toBe("cy@example.com");
  });

  it("never stand for a secret", () => {
    const protector = pseudonymizer();
    const value = { password: "fake", note: `use ${fake("ghp_", 36)}`, address: "1 High St password=fake" };
    expect(protector.protect(value)).toEqual({ password: "***", note: "use ***", address: "***" });
    expect(protector.vault.size).toBe(0);
  });

  it.each([
    [
      ["EMAIL_1", "ann@example.com"],
      ["EMAIL_1", "EMAIL_2"],
    ],
    [
      ["ann@example.com", "EMAIL_1", "an email_1"],
      ["EMAIL_1", "LITERAL_1", "an LITERAL_2"],
    ],
    [[{ address_1: "1 High St", address_2: "Flat 2" }], [{ address_1: "ADDRESS_2", address_2: "ADDRESS_3" }]],
    [["x_203.0.113.9_y"], ["IP_1"]],
  ])("are kept apart from look-alikes and neighbouring words in %j", (value, expected) => {
    const protector = pseudonymizer();
    expect(protector.protect(value)).toEqual(expected);
    expect(pseudonymizer({ vault: JSON.stringify(protector.vault) }).restore(expected)).toEqual(value);
  });
});

describe("keyed pseudonyms", () => {
  const keyed = (options) => pseudonymizer({ keyed: true, key: KEY, ...options });

  it("are the first 64 bits of an HMAC, whatever came before", () => {
    const hmac = (key, text) => createHmac("sha256", key).update(text).digest();
    const bits = hmac(hmac(KEY, "tamis pseudonyms 1"), 'EMAIL "ann@example.com"').readBigUInt64BE();
    const expected = `EMAIL_${String(bits).padStart(20, "0")}`;
    const numbered = pseudonymizer();
    numbered.protect("ann@example.com");
    expect(keyed({ vault: numbered.vault }).protect(["bo@example.com", "ann@example.com"])[1]).toBe(expected);
    expect(keyed({ key: OTHER_KEY }).protect("ann@example.com")).not.toBe(expected);
  });

  it("keep nothing without a vault", () => {
    const protector = keyed();
    protector.protect(["ann@example.com", "EMAIL_1"]);
    expect(protector.vault.toJSON()).toMatchObject({ pseudonyms: {}, literals: [] });
    expect(protector.vault.size).toBe(0);
  });

  it("replace a look-alike that another machine may have issued", () => {
    expect(keyed().protect(keyed().protect("ann@example.com"))).toMatch(/^LITERAL_\d{20}$/);
  });
});

describe("a serialized vault", () => {
  const version1 = {
    format: "tamis-vault",
    version: 1,
    pseudonyms: { EMAIL_1: "ann@example.com", CARD_4: { json: "4111111111111111" } },
    literals: ["email_2"],
  };

  it("of version 1 opens, and is written again with the same entries", () => {
    const protector = pseudonymizer({ vault: version1 });
    expect(protector.vault.toJSON()).toEqual({ ...version1, version: 2 });
    expect(protector.restore(["EMAIL_1", "CARD_4"])).toEqual(["ann@example.com", 4111111111111111]);
    expect(protector.protect(["bo@example.com", 5555555555554444])).toEqual(["EMAIL_3", "CARD_5"]);
  });

  it.each([
    [{ ...version1, version: 3 }, /newer version/],
    [{ ...version1, pseudonyms: { "a(": "x" } }, /damaged/],
    [{ ...version1, pseudonyms: { EMAIL_1: { json: "{" } } }, /damaged/],
    [{ ...version1, pseudonyms: { EMAIL_1: null } }, /damaged/],
    [{ ...version1, literals: [1] }, /damaged/],
    [{}, /damaged/],
    ['{"format', /damaged/],
  ])("is refused when it is %j", (vault, message) => {
    expect(() => pseudonymizer({ vault })).toThrow(message);
  });
});
