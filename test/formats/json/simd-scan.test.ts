import * as fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { scan } from "../../../src/formats/json/scan.ts";
import { simdScan } from "../../../src/formats/json/simd-scan.ts";
import { runs } from "../../support/arbitraries.ts";

afterEach(() => vi.unstubAllGlobals());

const string = fc.string({ unit: fc.constantFrom(...'\\\\\\"",:[]{}/1e é€😀x', "\ud800"), maxLength: 90, size: "max" });
const { container } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, string, fc.integer(), fc.constantFrom(true, null, 0.5), tie("container")),
  container: fc.oneof(fc.array(tie("value"), { maxLength: 4 }), fc.dictionary(string, tie("value"), { maxKeys: 4 })),
}));

it("finds what the scanner in JavaScript finds, wherever the text ends", async () => {
  const items = fc.array(container, { minLength: 1 });
  const property = fc.property(items, fc.boolean(), fc.nat(2), fc.nat(60), (items, areRecords, indent, cut) => {
    const whole = items.map((item) => JSON.stringify(item, null, indent)).join(areRecords ? "\r\n" : ",");
    const text = whole.slice(0, whole.length - (cut % whole.length));
    expect(simdScan(text, areRecords, 10)).toEqual(scan(text, areRecords, 10));
  });
  await fc.assert(property, runs(1000));
});

it("cuts damaged text at the same places, or not at all", async () => {
  const unit = fc.constantFrom(...'""""\\[[{}],,:1 \né', "[]", "{}", '"a":');
  let compared = 0;
  const property = fc.property(
    fc.string({ unit, maxLength: 40 }),
    fc.boolean(),
    fc.nat(64),
    (noise, areRecords, shift) => {
      const text = `${" ".repeat(shift)}[${noise}`;
      const stretch = simdScan(text, areRecords, 3);
      if (!stretch) return;
      compared++;
      expect(stretch).toEqual(scan(text, areRecords, 3));
    },
  );
  await fc.assert(property, runs(3000));
  expect(compared).toBeGreaterThan(1000);
});

it.each([
  ["9007199254740993", false],
  ["-0.10000000000000001", false],
  ["1234567.123456789", false],
  ["1e400", false],
  ["2.5E-400", false],
  ["123456789012345", true],
  ['"9007199254740993 1e400"', true],
])("says whether %s is plain at any place in a block", (number, isPlain) => {
  for (let shift = 0; shift < 64; shift++)
    expect(simdScan(`${" ".repeat(shift)}{"a":${number}},`, false, 10).isPlain).toBe(isPlain);
});

it.each([
  ["a comment", "1, /* , */ 2", false],
  ["the container's end", "1, 2]", false],
  ["too deep a nesting", "[[[1]]],", false],
  ["a record that is no container", '{} "a" {}', true],
  ["a very long text", "1,".repeat(2 * 1024 * 1024), false],
])("leaves %s to the other scanner", (_name, text, areRecords) => {
  expect(simdScan(text, areRecords, 2)).toBeUndefined();
});

it("is done without where WebAssembly is forbidden", async () => {
  vi.resetModules();
  vi.stubGlobal("WebAssembly", undefined);
  const { scanBatch } = await import("../../../src/formats/json/batches.ts");
  expect(scanBatch('{"a":1},{"b"', false, 10)).toEqual({ ends: [7], keys: 1, isPlain: true });
});
