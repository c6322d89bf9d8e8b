import { IN_MEMORY } from "../../../src/formats/reader.ts";
import { MemorySpool } from "../../../src/formats/spool.ts";
import { readWorkbook } from "../../../src/formats/xlsx/read.ts";
import { collect } from "../../../src/value/sink.ts";
import { type Parts, packageParts, RELATIONSHIPS, relationshipsOf, spoolOf, zipOf } from "../office/packages.ts";

export const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
export const SHEET_PART = "xl/sheet1.xml";

type Cell = string | number | boolean | null;

export const escaped = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

function cellXml(cell: Cell): string {
  if (cell === null) return "<c/>";
  if (typeof cell === "string") return `<c t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  return typeof cell === "number" ? `<c><v>${cell}</v></c>` : `<c t="b"><v>${Number(cell)}</v></c>`;
}

/** A sheet's XML, from rows that are values or XML. */
export function sheetOf(rows: (Cell[] | string)[], ...merged: string[]): string {
  const data = rows.map((row) => (typeof row === "string" ? row : `<row>${row.map(cellXml).join("")}</row>`));
  const ranges = merged.map((range) => `<mergeCell ref="${range}"/>`);
  return `<sheetData>${data.join("")}</sheetData><mergeCells>${ranges.join("")}</mergeCells>`;
}

export interface Extras {
  /** What each `si` holds. */
  strings?: string[];
  /** A pattern or a built-in id, for the styles from 1 on. */
  formats?: (string | number)[];
  settings?: string;
  hidden?: string[];
  parts?: Parts;
}

export function workbookParts(sheets: Record<string, string>, extras: Extras = {}): Parts {
  const { strings = [], formats = [], settings = "", hidden = [] } = extras;
  const names = Object.keys(sheets);
  const listed = names.map((name, at) => {
    return `<sheet name="${escaped(name)}" r:id="rId${at + 1}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`;
  });
  const patterns = formats.map((format, at) => `<numFmt numFmtId="${200 + at}" formatCode="${escaped(`${format}`)}"/>`);
  const styles = formats.map((format, at) => `<xf numFmtId="${typeof format === "number" ? format : 200 + at}"/>`);
  const part = (root: string, xml: string): string =>
    `<${root} xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}">${xml}</${root}>`;
  return {
    ...packageParts("xl/workbook.xml", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"),
    "xl/workbook.xml": part("workbook", `${settings}<sheets>${listed.join("")}</sheets>`),
    "xl/_rels/workbook.xml.rels": relationshipsOf(
      ...names.map((_, at): [string, string] => ["worksheet", `sheet${at + 1}.xml`]),
      ["sharedStrings", "strings.xml"],
      ["styles", "styles.xml"],
    ),
    "xl/strings.xml": part("sst", strings.map((xml) => `<si>${xml}</si>`).join("")),
    "xl/styles.xml": part(
      "styleSheet",
      `<numFmts>${patterns.join("")}</numFmts><cellXfs><xf/>${styles.join("")}</cellXfs>`,
    ),
    ...Object.fromEntries(names.map((name, at) => [`xl/sheet${at + 1}.xml`, part("worksheet", sheets[name])])),
    ...extras.parts,
  };
}

export const workbookOf = (sheets: Record<string, string>, extras?: Extras): Uint8Array =>
  zipOf(workbookParts(sheets, extras));

export function read(bytes: Uint8Array, context: object = {}) {
  const messages: string[] = [];
  const sheets = collect("A test", (sink) => {
    const warn = ({ message }) => messages.push(message);
    const whole = { options: {}, sizes: IN_MEMORY, makeSpool: () => new MemorySpool(), warn, ...context };
    for (const _step of readWorkbook(spoolOf(bytes), sink, whole));
  });
  return { sheets, said: messages.join("\n") };
}
