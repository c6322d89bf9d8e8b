import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCsv } from "../../../src/formats/csv/read.ts";
import type { Locator } from "../../../src/formats/format.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { OfficePackage } from "../../../src/formats/office/package.ts";
import { MemorySpool } from "../../../src/formats/spool.ts";
import { SharedStrings } from "../../../src/formats/xlsx/shared-strings.ts";
import { runs } from "../../support/arbitraries.ts";
import { RELATIONSHIPS, relationshipsOf, spoolOf, zipOf } from "../office/packages.ts";
import { type Extras, MAIN, read, sheetOf, workbookOf, workbookParts } from "./workbooks.ts";

function readSheet(xml: string, extras?: Extras, context?: object) {
  const { sheets, said } = read(workbookOf({ S: xml }, extras), context);
  return { records: sheets.S, said };
}

const valueOfCell = (xml: string, extras?: Extras) =>
  readSheet(sheetOf([["id", "value"], `<row><c><v>1</v></c>${xml}</row>`]), extras).records[0].value;

describe("a cell", () => {
  it.each([
    ["<c><v>4.3499999999999996</v></c>", "4.35"],
    ["<c><v>4.111111111111111E+15</v></c>", "4111111111111111"],
    ["<c><v>9007199254740993</v></c>", "9007199254740993"],
    ["<c><v>0.1234567890123456789</v></c>", "0.1234567890123456789"],
    ["<c><v>NaN</v></c>", '"NaN"'],
    ["<c><v>0x10</v></c>", '"0x10"'],
    ['<c t="b"><v>0</v></c>', "false"],
    ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"#DIV/0!"'],
    ["<c><f>1+1</f><v>2</v></c>", "2"],
    ['<c t="str"><f>A1</f><v>007</v></c>', '"007"'],
    ['<c t="inlineStr"><is><t xml:space="preserve"> 12 </t></is></c>', '" 12 "'],
    ['<c t="inlineStr"><v>x</v><is>\n<r><t>a</t></r>\n<r><rPr><b/></rPr><t>b</t></r></is></c>', '"ab"'],
    ['<c t="inlineStr"><is><t>a_x000D_\nb _x005F_x000D_</t></is></c>', '"a\\r\\nb _x000D_"'],
    ['<c t="s"><v>1</v></c>', '"東京"'],
    ['<c t="d"><v>2024-03-04T09:30:00</v></c>', '"2024-03-04T09:30:00"'],
    ['<c t="d" s="1"><v>2024-03-04T00:00:00</v></c>', '"2024-03-04"'],
  ])("%s is %s", (xml, json) => {
    const strings = ["<t/>", '<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>'];
    expect(writeJson(valueOfCell(xml, { strings, formats: [14] }))).toBe(json);
  });

  it.each([
    [14, 45355, "2024-03-04"],
    [14, 45355.5, "2024-03-04T12:00:00"],
    [57, 45355, "2024-03-04"],
    [14, 1, "1900-01-01"],
    [14, 60, "1900-02-29"],
    [14, 61, "1900-03-01"],
    [14, -1, "1899-12-29"],
    [14, 0, 0],
    [14, 4e9, 4e9],
    [22, 45355, "2024-03-04T00:00:00"],
    [22, 45355.999999999, "2024-03-05T00:00:00"],
    ["[$-407]mmmm\\ yy;@", 45355, "2024-03-04"],
    [20, 0.395833333333333, "09:30:00"],
    [20, 45355.25, "2024-03-04T06:00:00"],
    [47, 1.5 / 86400, "00:00:01.500"],
    [46, 400.5, "9612:00:00"],
    ["[mm]:ss", -0.0625, "-01:30:00"],
    ["00000", 1234, "01234"],
    ["00000", 12.5, 12.5],
    ["000\\-00\\-0000", 12345678, "012-34-5678"],
    ["[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", 2025550147, "(202) 555-0147"],
    ['"INV-"0000', 7, "INV-0007"],
    ["0000 0000 0000 0000", 4111111111111111, 4111111111111111],
    ["#\\ ##0", 1234, 1234],
    ['0 "days"', 3, 3],
    ["0.0%", 0.125, 0.125],
    ["#,##0.00\\ [$€-407]", 1234.567, 1234.567],
    ["0;0;0;0;0", 5, 5],
  ])("with the format %s and the number %d is %j", (format, number, value) => {
    expect(valueOfCell(`<c s="1"><v>${number}</v></c>`, { formats: [format] })).toBe(value);
  });

  it("has the date that Date computes, in both epochs", async () => {
    const dates = fc.date({ min: new Date("1904-01-01"), max: new Date("2200-01-01"), noInvalidDate: true });
    await fc.assert(
      fc.property(dates, fc.boolean(), (date, is1904) => {
        const serial = date.getTime() / 86_400_000 + (is1904 ? 24_107 : 25_569);
        const extras = { formats: [22], settings: `<workbookPr date1904="${is1904}"/>` };
        expect(new Date(`${valueOfCell(`<c s="1"><v>${serial}</v></c>`, extras)}Z`)).toEqual(date);
      }),
      runs(60),
    );
  });
});

describe("a sheet", () => {
  it.each([
    "item,qty,cost\npen,2,1.5\n,,3\nink,10,",
    "Stock,,\n,,\nitem,qty,cost\npen,2,1.5\nink,10,3",
    "Exported by,Ann,\n,,\nitem,qty,cost\npen,2,1.5",
    "ann@example.com,Ann\nbo@example.com,Bo",
    "Ann,Paris\nBo,Paris",
    "a,a,,2024,__proto__\nx,y,z,1,w",
    "item,qty\npen,2\nTotal,2",
    "item,qty",
  ])("has the records and the warnings of the CSV %j", (text) => {
    const rows = text.split("\n").map((line) => line.split(",").map((cell) => (cell ? Number(cell) || cell : null)));
    const messages = [];
    const records = readCsv(text, { format: "csv", warn: ({ message }) => messages.push(message) });
    const sheet = readSheet(sheetOf(rows));
    expect(writeJson(sheet.records)).toBe(writeJson(records));
    expect(sheet.said).toBe(
      messages.map((message) => `Sheet 1 "S": ${message.replace("on line", "on row")}`).join("\n"),
    );
  });

  it("has no comments, and keeps each cell's own type", () => {
    const rows = [
      ["# a: b", "value"],
      ["# note", null],
      ["x", "12"],
      ["y", 12],
    ];
    expect(readSheet(sheetOf(rows)).records.map(Object.values)).toEqual([["# note", ""], ...rows.slice(2)]);
  });

  it("has only records if it is said to have no header", () => {
    const { records, said } = readSheet(
      sheetOf([["Ann"], [], ["Bo", "Rome", "x"]]),
      {},
      { options: { header: false } },
    );
    expect([records.length, records[0], said]).toEqual([2, { column1: "Ann", column2: "", column3: "" }, ""]);
  });

  const text = (reference: string, content: string): string => `<c r="${reference}" t="str"><v>${content}</v></c>`;

  it("drops empty columns, and keeps a far cell of a late row", () => {
    const rows = [
      `<row r="3">${text("C3", "id")}${text("E3", "name")}</row>`,
      ...Array.from({ length: 5000 }, (_, id) => [null, null, id]),
      `<row r="9000">${text("XFD9000", "late")}${text("E9000", "Bo")}</row>`,
    ];
    let locate: Locator;
    const { records } = readSheet(sheetOf(rows), {}, { onLocator: (given) => (locate = given) });
    expect([records[0], records[5000]]).toEqual([
      { id: 0, name: "", column16384: "" },
      { id: null, name: "Bo", column16384: "late" },
    ]);
    expect([locate(["S", 0, "id"]), locate(["S", 5000, "column16384"])]).toEqual(["S!C4", "S!XFD9000"]);
  });

  it("joins a header of merged cells, and gives a merged value to each of its rows", () => {
    const rows = [
      ["Staff"],
      [],
      ["Team", "Login", null],
      [null, "user", "password"],
      ["North", "ann", "abc"],
      [null, "bo", "def"],
      [null, "both", null],
    ];
    const { records, said } = readSheet(sheetOf(rows, "A1:C1", "A3:A4", "B3:C3", "A5:A6", "B7:C7"));
    expect(records).toEqual([
      { Team: "North", "Login user": "ann", "Login password": "abc" },
      { Team: "North", "Login user": "bo", "Login password": "def" },
      { Team: "", "Login user": "both", "Login password": "" },
    ]);
    expect(said).toMatch(/merged across rows/);
  });

  it("takes no record into a header that has a merged cell", () => {
    const rows = [
      ["Name", null, "City"],
      ["Ann", "Lee", "Oslo"],
      ["Bo", "Kim", "Rome"],
    ];
    expect(readSheet(sheetOf(rows, "A1:B1")).records).toHaveLength(2);
  });

  it("takes the header of a declared table or a filter, below notes that would pass for one", () => {
    const sheet = sheetOf([
      ["Made", "by", "us"],
      ["who", "password", "city", 7],
      ["ann", "abc", "Oslo", 8],
    ]);
    const parts = {
      "xl/_rels/sheet1.xml.rels": relationshipsOf(["table", "t.xml"]),
      "xl/t.xml": `<table xmlns="${MAIN}" ref="A2:D3"/>`,
    };
    const records = [{ who: "ann", password: "abc", city: "Oslo", 7: 8 }];
    expect(readSheet(sheet, { parts }).records).toEqual(records);
    expect(readSheet(`${sheet}<autoFilter ref="A2:D3"/>`).records).toEqual(records);
  });

  it("counts an image in a cell, and leaves the cell empty", () => {
    const sheet = sheetOf([["id", "photo"], '<row><c><v>1</v></c><c t="e" vm="1"><v>#VALUE!</v></c></row>']);
    expect(readSheet(sheet)).toEqual({ records: [{ id: 1, photo: "" }], said: "Left out: 1 image." });
  });

  it("keeps hidden rows and columns, and says so", () => {
    const rows = sheetOf([["id", "n"], '<row hidden="1"><c><v>1</v></c></row>', '<row hidden="1"/>']);
    expect(readSheet(`<cols><col min="2" max="99" hidden="true"/></cols>${rows}`)).toEqual({
      records: [{ id: 1, n: "" }],
      said: 'Sheet 1 "S": Read like the others: 1 hidden row, 1 hidden column.',
    });
  });

  it("warns of numbers whose style is missing, since they may be dates", () => {
    const { said } = readSheet(sheetOf([["id"], '<row><c s="5"><v>45355</v></c></row>']));
    expect(said).toMatch(/no format for 1 number/);
  });

  it("counts the formulas that have no result, or a doubtful one", () => {
    const cells = '<c><f>1</f></c><c><f>1</f><v/></c><c t="str"><f>""</f><v/></c><c><f>1</f><v>0</v></c>';
    const sheet = sheetOf([["id", "b", "c", "d"], `<row>${cells}</row>`]);
    expect(readSheet(sheet).said).toMatch(/^[^\n]*2 formulas with no saved result[^\n]*$/);
    expect(readSheet(sheet, { settings: '<calcPr fullCalcOnLoad="1"/>' }).said).toMatch(/Read as 0: 1 formula/);
  });
});

describe("a workbook", () => {
  const SHEET = sheetOf([["id"], [1]]);

  it("is an object of the sheets that are shown, and counts what it leaves out", () => {
    const drawing = '<wsDr xmlns="http://purl.oclc.org/ooxml/drawingml/spreadsheetDrawing"><pic/><pic/></wsDr>';
    const parts = {
      "xl/_rels/sheet1.xml.rels": relationshipsOf(["drawing", "d.xml"], ["comments", "c.xml"], ["oleObject", "o.bin"]),
      "xl/d.xml": drawing,
      "xl/c.xml": `<comments xmlns="${MAIN}"><comment/></comments>`,
    };
    expect(read(workbookOf({ A: SHEET, B: SHEET, Empty: "" }, { hidden: ["B"], parts }))).toEqual({
      sheets: { A: [{ id: 1 }], Empty: [] },
      said: "Left out: 2 images, 1 comment, 1 embedded object, 1 hidden sheet.",
    });
  });

  it("may be strict, with any prefix", () => {
    const strict = (xml: string): string =>
      xml
        .replace(/<(\/?)(?=\w)/g, "<$1ss:")
        .replace(`xmlns="${MAIN}"`, 'xmlns:ss="http://purl.oclc.org/ooxml/spreadsheetml/main"')
        .replace(`xmlns:r="${RELATIONSHIPS}"`, 'xmlns:to="http://purl.oclc.org/ooxml/officeDocument/relationships"')
        .replace("r:id", "to:id");
    const parts = Object.entries(workbookParts({ A: SHEET })).map(([name, xml]) => [
      name,
      `${xml}`.includes(MAIN) ? strict(`${xml}`) : xml,
    ]);
    expect(read(zipOf(Object.fromEntries(parts))).sheets).toEqual({ A: [{ id: 1 }] });
  });

  it("has the same shared strings where they wait on a spool", () => {
    const texts = Array.from({ length: 1000 }, (_, at) => (at % 7 === 0 ? "" : `é${at}\ud800`));
    const strings = texts.map((text) => `<t>${text.replace("\ud800", "_xD800_")}</t>`);
    const spool = new MemorySpool();
    const table = new SharedStrings(spool, 500);
    Array.from(table.read(new OfficePackage(spoolOf(workbookOf({}, { strings })), "xlsx"), "xl/strings.xml"));
    expect(texts.map((_, at) => table.get(at))).toEqual(texts);
    expect([spool.size > 0, table.get(1000)]).toEqual([true, undefined]);
  });

  const SHARED = '<row><c t="s"><v>0</v></c></row>';
  const wide = Array.from({ length: 16_000 }, () => 1);

  it.each<[string, string, Extras, RegExp]>([
    ["a missing string", sheetOf([SHARED]), {}, /damaged: the text of cell A1 in sheet 1 is missing/],
    ["a cell twice", sheetOf(['<row><c r="B1"><v>1</v></c><c r="B1"><v>2</v></c></row>']), {}, /B1 .* two values/],
    ["a column past the last", sheetOf(['<row><c r="ZZZZ1"><v>1</v></c></row>']), {}, /16,384/],
    [
      "one long text in many cells",
      sheetOf([SHARED.repeat(200)]),
      { strings: [`<t>${"a".repeat(1e6)}</t>`] },
      /500 times/,
    ],
    ["few cells that span a vast table", sheetOf([...new Array(9000).fill([1]), wide]), {}, /500 times/],
  ])("is refused for %s", (_, sheet, extras, message) => {
    expect(() => readSheet(sheet, extras)).toThrow(message);
  });
});
