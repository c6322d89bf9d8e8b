import * as fc from "fast-check";
import { expect, it } from "vitest";
import { readCsv } from "../../../src/formats/csv/read.ts";
import { RowSplitter } from "../../../src/formats/csv/rows.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { damaged, runs } from "../../support/arbitraries.ts";

const SAMPLES = [
  'Title,,\r\n\r\nname,cost,note\r\n"Ann ""A""",1.5,"x,\r\ny"\r\nBo, 2 , "z" \r\n',
  "# from: a, b\n#,name\n#1,x\n# note\n#2,y\n",
  'sep=;\na;b\n1.234,5;true\n7;""\n',
  'a\tb\n"x\t1\ny"z\t"2"\n',
];
const PIECES = [...'",;\t|\n\r .0e-\0\u00a0\u2028\ufeff%\ud800', '""', "\r\n", "```", "sep=", "#", "\n# "];
const texts = damaged(fc.constantFrom(...SAMPLES), PIECES);

function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TamisError)) throw error;
    return `${error.line}:${error.column} ${error.message}`;
  }
}

it("gives uniform records, or an error of ours with its place, for any damaged table", async () => {
  await fc.assert(
    fc.property(texts, fc.constantFrom("csv", "tsv"), (text, format) => {
      const result = outcome(() => readCsv(text, { format, warn() {} }));
      if (typeof result === "string") expect(result).toMatch(/^\d+:\d+ |empty/);
      else for (const record of result) expect(Object.keys(record)).toEqual(Object.keys(result[0]));
    }),
    runs(1500),
  );
});

it("finds the same rows and errors wherever the text is cut", async () => {
  const rowsOf = (text, separator, size) => {
    const splitter = new RowSplitter(separator);
    const rows = [];
    for (let at = 0; at < text.length; at += size) {
      splitter.feed(text.slice(at, at + size));
      rows.push(...splitter.take(false));
    }
    return [...rows, ...splitter.take(true)];
  };
  await fc.assert(
    fc.property(texts, fc.constantFrom(",", ";", "\t"), fc.integer({ min: 1, max: 30 }), (text, separator, size) => {
      expect(outcome(() => rowsOf(text, separator, size))).toEqual(outcome(() => rowsOf(text, separator, 1e6)));
    }),
    runs(1500),
  );
});
