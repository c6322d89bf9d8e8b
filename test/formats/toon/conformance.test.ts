import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as v4 from "@toon-format/toon";
import * as v2 from "toon-v2";
import { expect, it } from "vitest";
import { decode, encode, ToonDecodeError } from "../../../src/entries/toon.ts";
import { corpus, describeShared, readShared, SHARED } from "../../support/shared.ts";

function fixtures(folder) {
  return readdirSync(join(SHARED, "conformance/toon", folder)).flatMap((file) => {
    const { category, tests } = JSON.parse(readShared(`conformance/toon/${folder}/${file}`));
    return tests.map((test) => ({ ...test, category, title: `${folder}/${file}: ${test.name}` }));
  });
}

function check({ category, input, expected, options, shouldError }) {
  const run = () => (category === "encode" ? encode(input, options) : decode(input, options));
  if (shouldError) expect(run).toThrow(ToonDecodeError);
  else expect(JSON.stringify(run())).toBe(JSON.stringify(expected));
}

describeShared("the TOON specification's fixtures", () => {
  const superseded = readShared("conformance/toon/superseded.txt").trim().split("\n");
  const all = [...fixtures("encode"), ...fixtures("decode")];

  it("are all here", () => expect(all).toHaveLength(516));

  for (const fixture of all) {
    it(fixture.title, () =>
      check({ ...fixture, shouldError: fixture.shouldError || superseded.includes(fixture.title) }),
    );
  }

  for (const fixture of fixtures("folding")) {
    // A bare dotted key would be split by path expansion, so ours is quoted.
    const departs = fixture.name.includes("sibling literal-key collision");
    const expected = departs ? fixture.expected.replace(/^(\w+\.[\w.]+):/m, '"$1":') : fixture.expected;
    it(fixture.title, () => check({ ...fixture, expected }));
  }
});

describeShared("TOON of real documents", () => {
  it.each(corpus())("equals the reference library's for $name", ({ text }) => {
    const value = JSON.parse(text);
    expect(encode(value)).toBe(v4.encode(value));
    expect(encode(value, { spec: 3 })).toBe(v2.encode(value));
    expect(decode(encode(value))).toEqual(value);
  });
});
