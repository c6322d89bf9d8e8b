import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { cellValue } from "../../../src/formats/csv/cells.ts";
import { RowSplitter } from "../../../src/formats/csv/rows.ts";
import { numberFrom } from "../../../src/value/number.ts";
import { runs } from "../../support/arbitraries.ts";

const textFrom = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((list) => list.join(""));
const padding = fc.constantFrom("", "", " ", "  ");
const quoted = textFrom([..."a1é😀,;\t \r\n\\#%", '""', "\r\n"]).map((content) => `"${content}"`);
/** A quote that doesn't open the cell is text. */
const bare = textFrom([...'a1é😀 "\\#%']).map((content) => content && `x${content}`);
const cell = fc.tuple(padding, fc.oneof(quoted, bare), padding).map((parts) => parts.join(""));
const tables = fc.array(fc.array(cell, { minLength: 2, maxLength: 5 }), { maxLength: 6 });

function rowsOf(text, separator) {
  const splitter = new RowSplitter(separator);
  splitter.feed(text);
  return splitter.take(true);
}

it("finds the cells that csv-parse finds, and keeps each as it was typed", async () => {
  const separators = fc.constantFrom(",", ";", "\t");
  await fc.assert(
    fc.property(tables, separators, fc.constantFrom("\n", "\r\n", "\r"), (table, delimiter, lineEnd) => {
      const textOf = (rows) => rows.map((cells) => cells.join(delimiter)).join(lineEnd);
      const unpadded = table.map((cells) => cells.map((typed) => typed.trim()));
      const options = { delimiter, record_delimiter: lineEnd, relax_quotes: true, relax_column_count: true };
      const expected = parse(textOf(unpadded), options)
        .map((cells, at) => ({ cells, typed: table[at], isPadded: textOf([table[at]]) !== textOf([unpadded[at]]) }))
        .filter(({ cells }) => cells.some(Boolean));
      expect(rowsOf(textOf(table), delimiter)).toMatchObject(expected);
    }),
    runs(1000),
  );
});

it("reads a number of any length as JSON's reader does", async () => {
  await fc.assert(
    fc.property(fc.stringMatching(/^-?(?:0|[1-9]\d{0,17})(?:\.\d{1,17})?$/), (text) => {
      expect(cellValue(text, "point")).toEqual(numberFrom(text));
    }),
    runs(1000),
  );
});
