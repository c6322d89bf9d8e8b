import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeJson } from "../../src/formats/json/write.ts";
import { JsonLinesWriter, JsonWriter } from "../../src/formats/json/writer.ts";
import { MemorySpool, textOf } from "../../src/formats/spool.ts";
import { decode } from "../../src/formats/toon/decode.ts";
import { encode } from "../../src/formats/toon/encode.ts";
import { layoutOf, readingOf } from "../../src/formats/toon/options.ts";
import { ToonReader } from "../../src/formats/toon/reader.ts";
import { ToonWriter } from "../../src/formats/toon/writer.ts";
import { UniqueKeys } from "../../src/formats/unique-keys.ts";
import { gather } from "../../src/value/sink.ts";
import { documents, runs } from "../support/arbitraries.ts";
import { feedInBatches } from "../support/batches.ts";
import { chunksOf } from "../support/chunks.ts";

const layouts = fc.record({
  delimiter: fc.constantFrom(",", "\t", "|"),
  indent: fc.constantFrom(2, 1, 4),
  spec: fc.constantFrom(4, 4, 3),
  keyFolding: fc.constantFrom("off", "off", "off", "safe"),
});

function toonOf(feed, options = {}) {
  const writer = new ToonWriter(layoutOf(options), new MemorySpool());
  feed(writer);
  return textOf(Buffer.concat(Array.from(writer.pieces(), (piece) => Buffer.from(piece))));
}

describe("in batches", () => {
  it("TOON is written as it is whole", async () => {
    const property = fc.property(documents(), layouts, fc.nat(), (value, options, seed) => {
      expect(toonOf((writer) => feedInBatches(value, writer, seed), options)).toBe(`${encode(value, options)}\n`);
    });
    await fc.assert(property, runs(3000));
  });

  it("an object too heavy for a row is let go, and makes a list either way", () => {
    const heavy = { a: { text: "x".repeat(9e6), more: "y".repeat(9e6) } };
    for (const seed of [1, 2, 3, 4]) {
      const text = toonOf((writer) => feedInBatches([heavy], writer, seed));
      expect(text.startsWith("[1]:\n  - a:") && text === `${encode([heavy])}\n`).toBe(true);
    }
  });

  it("JSON and JSON Lines are written as they are whole", async () => {
    const property = fc.property(documents(), fc.constantFrom(0, 1, 2, 12), fc.nat(), (value, indent, seed) => {
      const [json, lines] = [[], []];
      feedInBatches(value, new JsonWriter((text) => json.push(text), indent), seed);
      feedInBatches(value, new JsonLinesWriter((text) => lines.push(text)), seed);
      expect(json.join("")).toBe(`${writeJson(value, indent)}\n`);
      expect(lines.join("")).toBe(
        (Array.isArray(value) ? value : [value]).map((item) => `${writeJson(item)}\n`).join(""),
      );
    });
    await fc.assert(property, runs(1000));
  });

  it("TOON is read as it is whole", async () => {
    const sizes = fc.record({ root: fc.nat(40), member: fc.nat(20) });
    const property = fc.property(documents(), layouts, sizes, fc.nat(), (value, options, sizes, seed) => {
      const text = encode(value, options);
      const reading = { indent: options.indent, spec: options.spec, expandPaths: options.keyFolding };
      const results = [];
      const reader = new ToonReader(
        gather("The test", (read) => results.push(writeJson(read))),
        readingOf(reading),
        sizes,
      );
      for (const chunk of chunksOf(text, seed)) reader.push(chunk);
      reader.end();
      expect(results).toEqual([writeJson(decode(text, reading))]);
    });
    await fc.assert(property, runs(2000));
  });

  it.each([100, 1e6])("a key that repeats far apart is noticed, with runs of %i", (runLength) => {
    const feed = (last) => {
      const sink = new UniqueKeys(
        gather("The test", () => {}),
        () => new MemorySpool(),
        runLength,
      );
      sink.open("object", undefined);
      for (let i = 0; i < 5000; i++) sink.batch({ [`key${i}`]: i }, 1);
      sink.batch({ [last]: 0 }, 1);
      sink.close();
    };
    expect(() => feed("key5000")).not.toThrow();
    expect(() => feed("key17")).toThrow(/repeated/);
  });
});
