// Reads files that hold no people: data about stations, cars and software, source code and logs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";

/** Source code credits its authors. */
const CREDIT = /author|copyright|\(c\)|©|contribut|thanks|written by|maintain|[\w.]@\w+\.\w/i;

export function stringsIn(value, skipped = []) {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => (skipped.includes(key) ? [] : stringsIn(member, skipped)));
}

function dataOf(name, text) {
  if (name.endsWith(".json")) return JSON.parse(text);
  const [header] = text.split("\n", 1);
  const [delimiter] = [",", ";", "\t"].sort((a, b) => header.split(b).length - header.split(a).length);
  return parse(text, {
    delimiter,
    columns: true,
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
  });
}

/** The files of impersonal.tsv whose use is "train", "choice" or "report", each with its distinct strings or lines. */
export function impersonalFiles(folder, use) {
  const list = readFileSync(join(import.meta.dirname, "impersonal.tsv"), "utf8");
  const rows = parse(list, { delimiter: "\t", columns: true, quote: false }).filter((row) => row.use === use);
  return rows.map(({ file: name, "keys with people": personalKeys }) => {
    const text = readFileSync(join(folder, "negatives", use, name), "utf8").replace(/^\ufeff/, "");
    const data = /\.(?:json|[ct]sv)$/.test(name) ? dataOf(name, text) : undefined;
    const strings = data ? stringsIn(data, personalKeys.split(/, ?/)) : text.split("\n");
    return {
      name,
      isCode: !data && !name.startsWith("docs-"),
      data,
      strings: [...new Set(strings)].filter((string) => !CREDIT.test(string)),
    };
  });
}
