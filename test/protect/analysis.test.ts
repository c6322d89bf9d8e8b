import * as fc from "fast-check";
import { parsePhoneNumberFromString } from "libphonenumber-js";
import { describe, expect, it } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { folder, tamis } from "../support/cli.ts";

const key = "0f".repeat(32);
const VARIANTS = [{}, { keyed: true, key }];
const protectorWith = (options) =>
  createProtector({ mode: "pseudonymize", vault: createProtector().vault, ...options });

describe.each(VARIANTS)("unify with %o", (variant) => {
  const hide = (field, values, protector = protectorWith({ ...variant, unify: true })) =>
    values.map((value) => protector.protect({ [field]: value })[field]);

  it.each([
    ["email", ["Ann@Corp.test", "ann@corp.test"]],
    ["phone", ["+49 221 1234567", "+492211234567", "0049 221/1234567", "+49 (0)221 1234567"]],
    ["phone", ["+1 (415) 555-0132 ext. 4", "+14155550132 x4"]],
    ["customer_name", ["Renner, Tobias", "Tobias Renner", "TOBIAS  RENNER"]],
    ["customer_name", ["Zoë O’Neil", "Zoe\u0308 O'Neil"]],
    ["birthdate", ["1984-03-02", "2.3.1984", "1984/3/2", "1984-03-02T00:00:00Z"]],
    ["card_number", ["4111 1111 1111 1111", "4111-1111-1111-1111", 4111111111111111]],
    ["iban", ["DE89 3704 0044 0532 0130 00", "de89370400440532013000"]],
    ["client_ip", ["2001:DB8:0:0:0:0:0:1", "2001:db8::1"]],
  ])("gives one pseudonym, which restores to the first, to the %s %j", (field, values) => {
    const protector = protectorWith({ ...variant, unify: true });
    const hidden = hide(field, values, protector);
    expect(hidden).toEqual(values.map(() => hidden[0]));
    const issued = Object.keys(protector.vault.toJSON().pseudonyms).filter((word) => !word.includes("_SPELLING_"));
    expect([protector.restore(hidden[0]), issued]).toEqual([values[0], [hidden[0]]]);
    expect(new Set(hide(field, values, protectorWith(variant))).size).toBe(values.length);
  });

  it.each([
    ["email", ["ann@corp.test", "ann+news@corp.test", "a.nn@corp.test"]],
    ["phone", ["+49 221 1234567", "0221 1234567", "+49 221 1234567 x2", "+39 06 1234 5678", "+39 6 1234 5678"]],
    ["customer_name", ["James Taylor", "Taylor James", "James Taylor, Jr.", "J. Taylor"]],
    ["birthdate", ["1984-03-02", "2/3/1984", "3/2/1984", "3.2.1984"]],
  ])("keeps apart the %s %j", (field, values) => {
    expect(new Set(hide(field, values)).size).toBe(values.length);
  });

  it("goes on from a saved vault", () => {
    const first = protectorWith({ ...variant, unify: true });
    const [pseudonym] = hide("email", ["Ann@Corp.test"], first);
    const second = protectorWith({ ...variant, unify: true, vault: JSON.stringify(first.vault) });
    expect(hide("email", ["ANN@corp.test"], second)).toEqual([pseudonym]);
    expect(second.restore(pseudonym)).toBe("Ann@Corp.test");
  });
});

it("unify takes two possible phone numbers for one only where libphonenumber does", async () => {
  const digits = fc.stringMatching(/^0?[1-3]{1,2}$/);
  const number = fc
    .tuple(fc.constantFrom("+49", "+39", "+44", "+7"), digits)
    .map(([code, start]) => `${code} ${start} 2345 6789`);
  const protector = protectorWith({ unify: true });
  const byPseudonym = Map.groupBy(
    await fc.sample(number, { seed: 3, numRuns: 300 }),
    (phone) => protector.protect({ phone }).phone,
  );
  expect(byPseudonym.size).toBeGreaterThan(50);
  for (const phones of byPseudonym.values()) {
    const possible = phones.map((phone) => parsePhoneNumberFromString(phone)).filter((phone) => phone.isPossible());
    expect(new Set(possible.map(({ number }) => number)).size, phones.join()).toBeLessThanOrEqual(1);
  }
});

it("unify keeps users apart, and is refused with editing", () => {
  const protector = protectorWith({ unify: true });
  protector.forUser("a").protect("Ann@Corp.test");
  const other = protector.forUser("b");
  expect(other.restore(other.protect("ann@corp.test"))).toBe("ann@corp.test");
  expect(() => createFetch({ protector, editing: true })).toThrow(/unify can't be used with editing/);
});

describe("hints", () => {
  const hints = ["email", "birthdate", "phone", "iban"];

  it("follow the pseudonyms of the chosen kinds, and restore to each value's own type", () => {
    const protector = protectorWith({ hints });
    const records = [
      { email: "Ann@Corp.test", birthdate: "02.03.1984", phone: "0049 221 1234567", iban: "DE89370400440532013000" },
      { birthdate: 19840302, phone: "0221 7654321", last_name: "Renner" },
    ];
    const hidden = protector.protect(records);
    expect(hidden).toEqual([
      { email: "EMAIL_1[corp.test]", birthdate: "BIRTHDATE_1[1984]", phone: "PHONE_1[+49]", iban: "IBAN_1[DE]" },
      { birthdate: "BIRTHDATE_2[1984]", phone: "PHONE_2", last_name: "NAME_1" },
    ]);
    const plain = createProtector({ vault: protector.vault });
    expect(plain.restore(hidden)).toEqual(records);
    expect(plain.restore(JSON.stringify(hidden))).toBe(JSON.stringify(records));
  });

  it.each([
    ["EMAIL_1", "ann@corp.test"],
    ["**EMAIL\\_1\\[corp.test\\]**", "**ann@corp.test**"],
    ["EMAIL_1%5Bcorp.test%5D.", "ann@corp.test."],
    ["EMAIL_1[other.test]", "ann@corp.test[other.test]"],
    ["EMAIL_1[EMAIL_1[corp.test]]", "ann@corp.test[ann@corp.test]"],
    ["EMAIL_2[corp.test]", "EMAIL_2[corp.test]"],
  ])("%s restores to %s", (written, restored) => {
    const protector = protectorWith({ hints });
    protector.protect("ann@corp.test");
    expect(protector.restore(written)).toBe(restored);
  });

  it("never change a text on its way back, on or off, however it is cut", async () => {
    const piece = fc.constantFrom(
      " ann@corp.test",
      " +49 221 1234567",
      "[corp.test]",
      "[+49]",
      "[",
      "]",
      "\\",
      "%5B",
      " x",
      "\n",
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece), fc.boolean(), fc.integer({ min: 1, max: 9 }), async (pieces, isOn, size) => {
        const protector = protectorWith({ hints: isOn ? hints : [] });
        const text = pieces.join("");
        const chunks = protector.protect(text).match(new RegExp(`[^]{1,${size}}`, "g")) ?? [];
        const restored = await Array.fromAsync(ReadableStream.from(chunks).pipeThrough(protector.restoreStream()));
        expect(restored.join("")).toBe(text);
      }),
      { seed: 11, numRuns: 400 },
    );
  });

  it("are refused for a kind that has none", () => {
    expect(() => protectorWith({ hints: ["name"] })).toThrow(/A kind in hints is "name", but must be one of/);
  });
});

it("the command takes both, and restores with neither", () => {
  const cwd = folder();
  const input = "email\nAnn@Corp.test\nann@corp.test\n";
  const flags = ["--from", "csv", "--to", "csv", "--unify", "--hints", "email"];
  const { stdout } = tamis([...flags, "--pseudonymize", "--vault", "v.vault"], { input, cwd });
  expect(stdout).toBe("email\nEMAIL_1[corp.test]\nEMAIL_1[corp.test]\n");
  expect(tamis(["restore", "--vault", "v.vault"], { input: stdout, cwd }).stdout).toBe(
    "email\nAnn@Corp.test\nAnn@Corp.test\n",
  );
  expect(tamis([...flags, "--mask"], { input }).stderr).toContain("--unify is for pseudonyms");
});
