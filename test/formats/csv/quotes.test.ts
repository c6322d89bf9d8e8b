import { stringify } from "csv-stringify/sync";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { readCsv } from "../../../src/formats/csv/read.ts";
import { TypedTable } from "../../../src/formats/csv/typed.ts";
import { writeCsv } from "../../../src/formats/csv/write.ts";
import { runs } from "../../support/arbitraries.ts";

const PLAIN = { format: "csv", escapeFormulas: false, dropsWrappers: false };
const cell = fc.string({ unit: fc.constantFrom(...'a1é😀,;|\t "\r\n\\\u00a0'), maxLength: 5 });
const tables = fc.array(fc.record({ a: cell, b: cell }), { minLength: 1 });

it("quotes the cells that csv-stringify quotes, and those with spaces around them", async () => {
  await fc.assert(
    fc.property(tables, fc.constantFrom(",", ";", "\t", "|"), (records, separator) => {
      const { text } = writeCsv(records, { ...PLAIN, separator });
      const options = { header: true, delimiter: separator, quote_record_delimiter: true, quoted_match: /^\s|\s$/ };
      expect(`${text}\n`).toBe(stringify(records, options));
    }),
    runs(1000),
  );
});

it("keeps the record whose only cell was in quotes and has been emptied", () => {
  const table = new TypedTable();
  const records = readCsv('name\n"Ann"\n"Bo"', { format: "csv", typedTable: table, warn() {} });
  records[0].name = "";
  expect(writeCsv(records, { ...PLAIN, input: { format: "csv", table } }).text).toBe('name\n""\n"Bo"');
});
