import { isIP } from "node:net";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { obfuscate } from "../../../src/compat/json-tools/obfuscate.ts";
import { parseJson } from "../../../src/formats/json/parser.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { damaged, runs } from "../../support/arbitraries.ts";

function obfuscated(name, value, ...rest) {
  const object = { list: [{ value }] };
  obfuscate[name](object, ...rest);
  return object.list[0].value;
}

const digits = (start, length) => start.padEnd(length, "0");

describe("strings", () => {
  it.each([
    ["Cape Town", [], "Cap******"],
    ["Oslo", [], "Osl***"],
    ["Rio", [], "Rio"],
    ["Oslo", ["#", 1, 5], "O#####"],
    ["Oslo", ["*", 0], "****"],
    ["ab😀😀cde", [], "ab😀****"],
    [12345, [], 12345],
  ])("turns %j with %j into %j", (value, rest, result) => expect(obfuscated("strings", value, ...rest)).toBe(result));
});

it("replaces numbers of every size, and keeps the order of keys", () => {
  const object = parseJson('{"b":1,"2":[12345678901234567890,"3"],"__proto__":4}');
  obfuscate.numbers(object, "n");
  expect(writeJson(object)).toBe('{"b":"n","2":["n","3"],"__proto__":"n"}');
});

describe("creditCards", () => {
  it.each([
    ...[13, 16, 19].map((length) => digits("4", length)),
    ...["51", "55", "2221", "2720"].map((start) => digits(start, 16)),
    ...["34", "37"].map((start) => digits(start, 15)),
    ...["-", ".", " ", " - ", "/"].map((mark) => ["4000", "0000", "0000", "0001"].join(mark)),
    Number(digits("4", 16)),
    BigInt(digits("4", 19)),
    `card no${digits("4", 16)}, thanks`,
    `order 7 paid with ${digits("4", 16)}, valid to 12/29`,
  ])("replaces all of %s, whatever its checksum", (value) => expect(obfuscated("creditCards", value)).toBe("***"));

  it.each([
    ...[12, 14, 15, 17, 20].map((length) => digits("4", length)),
    ...["50", "56", "2220", "2721", "6011"].map((start) => digits(start, 16)),
    "4000-0000-0000-0001-0002",
    "4a00b000c0de000f0a000b01",
    "40000000-0000-0001-abcd-ef0123456789",
    41.40338123456789,
  ])("leaves %s", (value) => expect(obfuscated("creditCards", value)).toBe(value));
});

describe("ipAddresses", () => {
  it("leaves an address inside other text", () => expect(obfuscated("ipAddresses", "at 10.0.0.1")).toBe("at 10.0.0.1"));

  it("agrees with Node on what an address is", async () => {
    const addresses = fc.oneof(fc.ipV4(), fc.ipV6(), fc.constantFrom("::", "0.0.0.0", "fe80::1%eth0", "1234567"));
    await fc.assert(
      fc.property(fc.oneof(addresses, damaged(addresses, [..."0:.fg%"])), (text) => {
        expect(obfuscated("ipAddresses", text)).toBe(isIP(text) ? "***" : text);
      }),
      runs(2000),
    );
  });
});

describe("keyRegex", () => {
  it("ignores case, replaces an object whole, and hides every item of an array", () => {
    const object = { PIN: 1, pinHint: { a: 1 }, in: [{ pins: [1, { a: 2 }, [3], null] }], other: [4] };
    obfuscate.keyRegex(object, "^pin");
    expect(object).toEqual({ PIN: "***", pinHint: "***", in: [{ pins: Array(4).fill("***") }], other: [4] });
  });

  it("takes no index for a key", () => expect(obfuscated("keyRegex", ["a"], "0")).toEqual(["a"]));
});

describe("valueRegex", () => {
  it("ignores case, and tests numbers as text", () => {
    expect(obfuscated("valueRegex", ["OSLO", "oslo", 1420, 7], /slo|42/g, "?")).toEqual(["?", "?", "?", 7]);
  });

  it("doesn't take an object for the text [object Object]", () => {
    expect(obfuscated("valueRegex", { a: "x" }, "object")).toEqual({ a: "x" });
  });
});

describe("an object that can't be handled", () => {
  const circular = { a: 1 };
  circular.self = circular;
  const nested = (depth) => JSON.parse(`{"a":1,"b":${"[".repeat(depth - 1)}2${"]".repeat(depth - 1)}}`);

  it.each([
    ["circular", circular, /circular/],
    ["partly frozen", { a: 1, b: Object.freeze({ c: 2 }) }, /frozen/],
    ["too deep", nested(1001), /1,000/],
  ])("is refused unchanged when %s", (_, object, message) => {
    expect(() => obfuscate.numbers(object)).toThrow(message);
    expect(object.a).toBe(1);
  });

  it("is not one of 1,000 levels", () => {
    const object = nested(1000);
    obfuscate.numbers(object);
    expect(JSON.stringify(object)).not.toMatch(/\d/);
  });

  it("is refused when it is JSON text", () => expect(() => obfuscate.numbers('{"a":1}')).toThrow(/parse it first/));
});

it("refuses a Set, whose values it could not hide", () => {
  expect(() => obfuscate.ipAddresses({ seen: new Set(["203.0.113.9"]) })).toThrow(/Map or a Set/);
});
