import { describe, expect, it } from "vitest";
import { checkProtectSection } from "../../src/protect/options.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { KEY } from "./samples.ts";

describe("checking options", () => {
  it.each([
    [[], /must be an object/],
    [{ ignorePath: [] }, /Did you mean "ignorePaths"/],
    [{ key: KEY }, /no field "key"/],
    [{ mode: "pseudonymise" }, /Did you mean "pseudonymize"/],
    [{ detect: ["emails"] }, /Did you mean "email"/],
    [{ detect: "email" }, /must be a list/],
    [{ modes: { crad: "mask" } }, /Did you mean "card"/],
    [{ modes: { secret: "pseudonymize" } }, /never kept/],
    [{ patterns: { badge: "(" } }, /patterns.badge is not a regular expression/],
    [{ patterns: ["a"] }, /keys are kinds/],
    [{ patterns: { "My Kind": "a" } }, /lower case/],
    [{ keys: { badge: ["-"] } }, /key names/],
    [{ ignoreValues: [null] }, /strings or numbers/],
    [{ keyed: "yes" }, /true or false/],
  ])("refuses the section %j", (section, message) => {
    expect(() => checkProtectSection(section)).toThrow(message);
  });

  it.each([
    [{ mode: "encrypt" }, /Encrypting needs a key/],
    [{ modes: { card: "encrypt" } }, /Encrypting needs a key/],
    [{ keyed: true }, /needs a key/],
    [{ valut: {} }, /Did you mean "vault"/],
    [{ ignorePaths: ["$.a["] }, /./],
  ])("refuses to make a protector from %j", (options, message) => {
    expect(() => createProtector(options)).toThrow(message);
  });
});

describe("what options do", () => {
  const protect = (options, value) => createProtector(options).protect(value);

  it("looks for the listed kinds only", () => {
    const value = { text: "ann@example.com 203.0.113.9", password: "x", first_name: "Ann", n: 4111111111111111 };
    expect(protect({ detect: ["ip"] }, value)).toEqual({ ...value, text: "ann@example.com ***" });
    expect(protect({ detect: [] }, value)).toEqual(value);
  });

  it("gives each kind its own mode", () => {
    const options = { mode: "pseudonymize", modes: { ip: "mask" } };
    expect(protect(options, "ann@example.com 203.0.113.9")).toBe("EMAIL_1 ***");
  });

  it("keeps a mask out of what it encrypts", () => {
    const protector = createProtector({ mode: "encrypt", modes: { ip: "mask" }, key: KEY });
    expect(protector.decrypt(protector.protect("ann@example.com 203.0.113.9"))).toBe("ann@example.com ***");
  });

  it("applies the user's patterns to text, numbers and keys", () => {
    const options = { mode: "pseudonymize", detect: [], patterns: { "staff-id": [/emp-\d+/i, "^77\\d+$"], x: "y*" } };
    expect(protect(options, { "EMP-1": ["see EMP-1.", 7701, 17701] })).toEqual({
      STAFF_ID_1: ["see STAFF_ID_1.", "STAFF_ID_2", 17701],
    });
  });

  it("reads Unicode properties in a pattern", () => {
    expect(protect({ patterns: { greek: "\\p{Script=Greek}+" } }, "a αβγ b")).toBe("a *** b");
  });

  it("applies the user's keys in any style, to all that is under them", () => {
    const value = { BADGE_NO: 7, oldBadgeNo: { a: ["x"] }, badge: 1, log: "badge-no=12 ok" };
    expect(protect({ keys: { badge: "badgeNo" } }, value)).toEqual({
      BADGE_NO: "***",
      oldBadgeNo: { a: ["***"] },
      badge: 1,
      log: "badge-no=*** ok",
    });
  });

  it("leaves listed values alone, whole or inside text", () => {
    const value = { email: "Help@example.com", text: "help@example.com, ann@example.com", card: 4111111111111111 };
    expect(protect({ ignoreValues: ["help@example.com", 4111111111111111] }, value)).toEqual({
      ...value,
      text: "help@example.com, ***",
    });
  });

  it("leaves listed paths alone", () => {
    const value = { hosts: [{ ip: "203.0.113.9", public: true }, { ip: "203.0.113.8" }], a: { "ann@example.com": 1 } };
    expect(protect({ ignorePaths: ["$.hosts[?@.public].ip", "$.a"] }, value)).toEqual({
      ...value,
      hosts: [value.hosts[0], { ip: "***" }],
    });
  });
});
