import * as fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "../../../src/formats/json/parser.ts";
import { JsonReader } from "../../../src/formats/json/reader.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { IN_MEMORY } from "../../../src/formats/reader.ts";
import { MemorySpool } from "../../../src/formats/spool.ts";
import { UniqueKeys } from "../../../src/formats/unique-keys.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { gather, isUnstreamable } from "../../../src/value/sink.ts";
import { damaged, documents, runs } from "../../support/arbitraries.ts";
import { chunksOf } from "../../support/chunks.ts";

const PIECES = [...'{}[],:"\\ \n01-.e', '"a":1,', "//x\n", '/*"]*/', "NaN", "null", "1e999", "\\u00", "\ufeff"];
const single = fc.tuple(documents(), fc.constantFrom(0, 1)).map(([value, indent]) => writeJson(value, indent));
const texts = fc.oneof(
  single,
  fc.array(single, { minLength: 2, maxLength: 4 }).map((all) => all.join("\n")),
);

function read(chunks, options) {
  let json: string | undefined;
  const sink = gather("The test", (value) => {
    json = writeJson(value);
  });
  const reader = new JsonReader(new UniqueKeys(sink, () => new MemorySpool()), { warn() {}, ...options });
  try {
    for (const chunk of chunks) reader.push(chunk);
    reader.end();
    return json;
  } catch (error) {
    if (!(error instanceof TamisError)) throw error;
    return isUnstreamable(error) ? "unstreamable" : "refused";
  }
}

const attempt = (run) => {
  try {
    return run();
  } catch {
    return "refused";
  }
};

it("accepts what JSON.parse does, with the same values", async () => {
  const property = fc.property(fc.oneof(single, damaged(single, PIECES)), (text) => {
    const native = attempt(() => JSON.stringify(JSON.parse(text)));
    const exact = attempt(() => writeJson(parseJson(text)));
    expect(exact === "refused" ? exact : JSON.stringify(JSON.parse(exact))).toBe(native);
    if (native !== "refused") expect(read([text], { lines: false, sizes: IN_MEMORY })).toBe(exact);
  });
  await fc.assert(property, runs(2000));
});

it("reads sound and damaged text the same in any pieces", async () => {
  const sizes = fc.record({ root: fc.nat(60), member: fc.nat(30) });
  const modes = fc.record({ lines: fc.boolean(), live: fc.boolean() });
  const property = fc.property(
    fc.oneof(texts, damaged(texts, PIECES)),
    sizes,
    modes,
    fc.nat(),
    (text, sizes, mode, seed) => {
      const streamed = read(chunksOf(text, seed), { ...mode, sizes });
      fc.pre(streamed !== "unstreamable");
      expect(streamed).toBe(read([text], { ...mode, sizes: IN_MEMORY }));
    },
  );
  await fc.assert(property, runs(3000));
});
