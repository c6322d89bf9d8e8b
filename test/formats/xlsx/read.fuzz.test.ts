import * as fc from "fast-check";
import { expect, it } from "vitest";
import { TamisError } from "../../../src/value/errors.ts";
import { damaged, runs } from "../../support/arbitraries.ts";
import { zipOf } from "../office/packages.ts";
import { read, SHEET_PART, sheetOf, workbookParts } from "./workbooks.ts";

const ROWS = [
  ["Title"],
  ["id", "group", null],
  [null, "day", "code"],
  '<row r="5" hidden="1"><c r="A5" t="s"><v>0</v></c><c r="B5" s="1"><v>45355.5</v></c><c s="2"><f>1</f><v>7</v></c></row>',
  [null, true, 1.5],
];
const sheet = `<cols><col min="1" max="2" hidden="1"/></cols>${sheetOf(ROWS, "A2:A3", "B2:C2", "A5:A6")}`;
const PARTS = workbookParts({ S: sheet }, { strings: ["<t>a_x000D_</t>"], formats: [22, "00\\-0;[h]"] });

/** Gives the sheets, or nothing for an error of ours. */
function outcome(bytes: Uint8Array) {
  try {
    return read(bytes).sheets;
  } catch (error) {
    if (error instanceof TamisError) return undefined;
    throw error;
  }
}

function expectUniform(parts): void {
  for (const records of Object.values(outcome(zipOf(parts, 0)) ?? {})) {
    for (const record of records) expect(Object.keys(record)).toEqual(Object.keys(records[0]));
  }
}

it("gives uniform records, or an error of ours, for any damaged part", async () => {
  const pieces = [...'<>/"&:%.-09A\0\ud800', "<row>", "</row>", "<c/>", "<v>", "&#0;", ' xmlns="x"', "../"];
  const edits = fc
    .constantFrom(SHEET_PART, SHEET_PART, ...Object.keys(PARTS))
    .chain((name) => damaged(fc.constant(PARTS[name]), pieces).map((xml) => ({ [name]: xml })));
  await fc.assert(
    fc.property(edits, (edit) => expectUniform({ ...PARTS, ...edit })),
    runs(400),
  );
});

it("gives uniform records, or an error of ours, for any attributes and values", async () => {
  const odd = fc.oneof(
    fc.constantFrom("", "-1", "0", "1", "1e999", "1e308", "1.5", "s", "b", "d", "A0", "XFD1", "A1:XFD9999999", "C9:A1"),
    fc.stringMatching(/^[-0#?.,;%@*_\\[\]$hmsdyE/ +=]{1,12}$/),
  );
  const edit = fc.tuple(fc.constantFrom(SHEET_PART, "xl/styles.xml"), fc.nat(20), odd);
  await fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const parts = { ...PARTS };
      for (const [name, nth, value] of edits) {
        let count = 0;
        const values = /(?<==")(?!http)[^"]*|(?<=<v>)[^<]*/g;
        parts[name] = `${parts[name]}`.replace(values, (old) => (count++ === nth ? value : old));
      }
      expectUniform(parts);
    }),
    runs(400),
  );
});

it("gives the same sheets, or an error of ours, for any damaged zip", async () => {
  // Without its styles or strings, which a damaged name would take away, a workbook is another one.
  const zip = zipOf(workbookParts({ S: sheetOf(ROWS.filter(Array.isArray)) }));
  const { sheets } = read(zip);
  const edit = fc.tuple(fc.nat(zip.length - 1), fc.oneof(fc.constantFrom(0, 255), fc.nat(255)));
  await fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const bytes = zip.slice();
      for (const [at, byte] of edits) bytes[at] = byte;
      expect(outcome(bytes) ?? sheets).toEqual(sheets);
    }),
    runs(600),
  );
});

it("reads plain rows and strings as the XML parser does", async () => {
  const cells = (row: number): string =>
    `<c r="A${row}" t="s"><v>${row % 3}</v></c><c r="B${row}" s="1"><f>A1</f><v>4${row}.5</v></c><c r="C${row}" s="2"/>` +
    `<c r="D${row}" t="inlineStr"><is><t>a_x0041_${row}</t></is></c><c r="E${row}"><f t="shared" si="0"/></c>`;
  const rows = [1, 2, 3, 4].map((row) => `<row r="${row}" spans="1:5">${cells(row)}</row>`).join("");
  const strings = '<t>a</t></si><si><t xml:space="preserve"> b</t></si><si><t>c</t>';
  const pieces = [
    ..."<>&\n\r\0é 7",
    "&amp;",
    "<!--",
    "-->",
    "<!--</row>-->",
    "]]>",
    ' hidden="1"',
    ' xmlns="x"',
    ' r="9"',
  ];
  const resultOf = (sheet: string, texts: string, isPlain: boolean) => {
    const parts = workbookParts({ S: sheetOf([sheet]) }, { strings: [texts], formats: [22, "000"] });
    // The shortcut starts after an end tag with no space in it.
    const spaced = (name: string): string => `${parts[name]}`.replace(/<\/(row|si)>/g, isPlain ? "$&" : "</$1 >");
    try {
      return read(zipOf({ ...parts, [SHEET_PART]: spaced(SHEET_PART), "xl/strings.xml": spaced("xl/strings.xml") }, 0));
    } catch (error) {
      if (error instanceof TamisError) return "refused";
      throw error;
    }
  };
  const texts = fc.oneof(fc.constant(strings), damaged(fc.constant(strings), pieces));
  await fc.assert(
    fc.property(fc.oneof(fc.constant(rows), damaged(fc.constant(rows), pieces)), texts, (sheet, strings) => {
      expect(resultOf(sheet, strings, true)).toEqual(resultOf(sheet, strings, false));
    }),
    runs(400),
  );
});
