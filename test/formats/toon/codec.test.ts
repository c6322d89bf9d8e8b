import * as v4 from "@toon-format/toon";
import * as fc from "fast-check";
import * as v2 from "toon-v2";
import { describe, expect, it } from "vitest";
import {
  decode,
  decodeFromLines,
  decodeStream,
  decodeStreamSync,
  encode,
  encodeLines,
  ToonDecodeError,
} from "../../../src/entries/toon.ts";
import { parseJson } from "../../../src/formats/json/parser.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { equal } from "../../../src/value/value.ts";
import { documents, plainPrimitive, runs } from "../../support/arbitraries.ts";

const layouts = fc.record({ delimiter: fc.constantFrom(",", "\t", "|"), indent: fc.constantFrom(2, 2, 1, 4) });
const plain = (key?) => documents(plainPrimitive, key).map((value) => JSON.parse(JSON.stringify(value)));
const startsWithMark = (value) => typeof value === "string" && value.startsWith("\ufeff");

describe("encode", () => {
  it("writes what @toon-format/toon 4.4.0 does", async () => {
    const property = fc.property(plain(), layouts, (value, layout) => {
      expect(encode(value, layout)).toBe(v4.encode(value, layout));
    });
    await fc.assert(property, runs(1000));
  });

  it("writes what 2.2.0 does under spec 3, folded or not", async () => {
    const keys = fc.constantFrom("a", "b", "c", "x y");
    const folding = fc.record({
      keyFolding: fc.constantFrom("off", "safe"),
      flattenDepth: fc.constantFrom(1, 2, 3, 99),
    });
    const property = fc.property(plain(keys), layouts, folding, (value, layout, fold) => {
      expect(encode(value, { ...layout, ...fold, spec: 3 })).toBe(v2.encode(value, { ...layout, ...fold }));
    });
    await fc.assert(property, runs(1000));
  });

  it("writes every number as JavaScript prints it", async () => {
    const numbers = fc.oneof(
      fc.integer().map((n) => n / 100),
      fc.maxSafeInteger(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
    );
    const property = fc.property(numbers, (number) => {
      expect(encode(number)).toBe(String(number));
      expect(decode(String(number))).toBe(number + 0);
    });
    await fc.assert(property, runs(3000));
  });

  it("normalizes host values", () => {
    const value = {
      d: new Date(0),
      m: new Map([[1, 2]]),
      s: new Set("ab"),
      n: 5n,
      big: 2n ** 64n,
      u: undefined,
      j: { toJSON: () => 1 },
    };
    expect(encode(value)).toBe(v4.encode(value));
  });

  it("names the place of a cycle", () => {
    const value = { a: [{}] };
    value.a[0].back = value;
    expect(() => encode(value)).toThrow(/circular: \$\.a\[0\]\.back/);
  });

  it("refuses half a surrogate pair", () => {
    expect(() => encode({ a: "x\ud83d" })).toThrow(/surrogate/);
    expect(() => encode({ "\ud83d": 1 })).toThrow(/surrogate/);
  });

  it("calls a replacer as the reference does", () => {
    const value = { a: [1, { secret: 2, when: new Date(0) }, 3], secret: 4 };
    const trace = (encoder) => {
      const calls = [];
      const replacer = (key, member, path) => {
        calls.push(JSON.stringify([key, member, path]));
        return key === "secret" || member === 3 ? undefined : member === 1 ? new Set([7]) : member;
      };
      return [encoder(value, { replacer }), calls];
    };
    expect(trace(encode)).toEqual(trace(v4.encode));
  });

  it("gives the same text by lines", () => {
    const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: "é" }));
    expect([...encodeLines(rows)]).toEqual(encode(rows).split("\n"));
    expect([...encodeLines({})]).toEqual([]);
  });

  it.each([[{ delimiter: ";" }], [{ indent: 0 }], [{ spec: 5 }], [{ keyFolding: "on" }], [{ lengthMarker: "#" }]])(
    "refuses the option %j",
    (options) => expect(() => encode({}, options)).toThrow(TamisError),
  );
});

describe("decode", () => {
  it("gives back what was encoded, in either version and with folding", async () => {
    const modes = fc.tuple(fc.constantFrom(3, 4), fc.constantFrom("off", "safe"));
    const property = fc.property(documents(), layouts, modes, (value, layout, [spec, mode]) => {
      const text = encode(value, { ...layout, spec, keyFolding: mode });
      expect(equal(decode(text, { indent: layout.indent, spec, expandPaths: mode }), value)).toBe(true);
    });
    await fc.assert(property, runs(1500));
  });

  it.each([
    '{"id":12345678901234567890,"p":0.10000000000000000001,"far":1e400}',
    '{"b":1,"20":2,"3":[{"9":1,"1":2},{"9":3,"1":4}]}',
    '{"__proto__":[{"__proto__":1}]}',
  ])("keeps %s exactly", (json) => {
    expect(writeJson(decode(encode(parseJson(json))))).toBe(json);
  });

  it("reads a long string by TOON's escapes, and not JSON's", () => {
    const long = "x".repeat(300);
    for (const text of [`${long}\n"\\`, `${long}\b\\b/`]) expect(decode(encode(text))).toBe(text);
    expect(decode(`"${long}\t"`)).toBe(`${long}\t`);
    for (const wrong of ["\\b", "\\/", "\\ud83d\\ude00", '"x'])
      expect(() => decode(`"${long}${wrong}"`)).toThrow(ToonDecodeError);
  });

  it("reads length markers under spec 3 only", () => {
    const text = encode({ a: [1, 2] }, { spec: 3, lengthMarker: "#", delimiter: "\t" });
    expect(text).toBe("a[#2\t]: 1\t2");
    expect(decode(text, { spec: 3 })).toEqual({ a: [1, 2] });
    expect(() => decode(text)).toThrow(/spec 3/);
  });

  it("says where an error is", () => {
    const run = () => decodeFromLines(["a: 1", "b[3]:", "  - x"]);
    expect(run).toThrow(
      expect.objectContaining({ line: 2, source: "b[3]:", message: expect.stringMatching(/^Line 2: .*3 items/) }),
    );
    for (const type of [ToonDecodeError, SyntaxError, TamisError]) expect(run).toThrow(type);
  });

  it("reserves nothing for a declared length", () => {
    expect(decode("a[999999999999]:", { strict: false })).toEqual({ a: [] });
  });

  it("takes 1,000 levels and refuses 1,001", () => {
    const nested = (levels) => Array.from({ length: levels - 1 }, (_, i) => `${"  ".repeat(i)}a:`).join("\n");
    expect(encode(decode(nested(1000)))).toBe(nested(1000));
    expect(() => decode(nested(1001))).toThrow(/1,000/);
    expect(() => decode(`t[1]${"{a".repeat(5000)}${"}".repeat(5000)}:\n  1`)).toThrow(/1,000/);
    expect(() => decode(`${"a.".repeat(50_000)}a: 1`, { expandPaths: "safe" })).toThrow(/1,000/);
  });
});

describe("events", () => {
  it("are those of the reference", async () => {
    const property = fc.property(plain(fc.constantFrom("a", "b", "x y")), (value) => {
      fc.pre(!startsWithMark(value));
      const lines = encode(value).split("\n");
      expect([...decodeStreamSync(lines)]).toEqual([...v4.decodeStreamSync(lines)]);
    });
    await fc.assert(property, runs(300));
  });

  it("come as the lines arrive", async () => {
    const seen = [];
    async function* lines() {
      yield "a[2]{x}:";
      yield "  1";
      seen.push("last line");
      yield "  2";
    }
    for await (const event of decodeStream(lines())) seen.push(event.value ?? event.length);
    expect(seen.filter(Boolean)).toEqual([2, 1, "last line", 2]);
  });

  it("stop at a repeated key", () => {
    expect(() => [...decodeStreamSync(["a: 1", "b: 2", "a: 3"])]).toThrow(/Line 3/);
  });
});
