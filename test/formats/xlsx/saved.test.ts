import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { folder } from "../../support/cli.ts";
import { read } from "./workbooks.ts";

const hasLibraries = (python: string): boolean => spawnSync(python, ["-c", "import openpyxl, xlsxwriter"]).status === 0;
const python = ["python3", "/usr/bin/python3"].find(hasLibraries);
const hasOffice = spawnSync("soffice", ["--version"]).status === 0;
if (!python)
  process.stderr.write("SKIPPED: saved workbooks need Python's openpyxl and xlsxwriter, which are absent.\n");
if (!hasOffice) process.stderr.write("SKIPPED: saved workbooks need LibreOffice's soffice, which is absent.\n");

const SAVE = `
import datetime as d, openpyxl, openpyxl.utils.datetime, xlsxwriter
header = ["text", "zip", "day", "moment", "time", "took", "share", "long", "paid"]
cells = [(" 007 <&> é😀", "General"), (1234, "00000"), (d.date(1984, 3, 2), "d/m/yy"),
  (d.datetime(2024, 3, 4, 9, 30, 5), "d/m/yy h:mm"), (d.time(23, 59), "h:mm"), (1.5, "[h]:mm"), (0.125, "0%"),
  (123456789012345, "General"), (True, "General")]

for name, options in [("xlsxwriter", {}), ("xlsxwriter-1904-inline", {"date_1904": True, "constant_memory": True})]:
  with xlsxwriter.Workbook(name + ".xlsx", options) as book:
    sheet = book.add_worksheet("Orders")
    sheet.merge_range("B1:E1", "March")
    sheet.write_row("B3", header)
    for row in (3, 4):
      for column, (value, pattern) in enumerate(cells):
        sheet.write(row, column + 1, value, book.add_format({"num_format": pattern}))
    book.add_worksheet("Hidden").hide()

for name in ("openpyxl", "openpyxl-1904", "openpyxl-iso"):
  book = openpyxl.Workbook(iso_dates=name.endswith("iso"))
  if name.endswith("1904"): book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
  sheet = book.active
  sheet.title = "Orders"
  sheet.append(header)
  for row in (2, 3):
    for column, (value, pattern) in enumerate(cells): sheet.cell(row, column + 1, value).number_format = pattern
  book.create_sheet("Hidden").sheet_state = "hidden"
  book.save(name + ".xlsx")

book = openpyxl.Workbook()
for row in (["name", "sum", "text", "error"], ["a", "=1+1", '=A2&"b"', "=1/0"]): book.active.append(row)
book.save("formulas.xlsx")
`;

const NAMES = ["xlsxwriter", "xlsxwriter-1904-inline", "openpyxl", "openpyxl-1904", "openpyxl-iso"];
const RECORD = {
  text: " 007 <&> é😀",
  zip: "01234",
  day: "1984-03-02",
  moment: "2024-03-04T09:30:05",
  time: "23:59:00",
  took: "36:00:00",
  share: 0.125,
  long: 123456789012345,
  paid: true,
};

function saved(): string {
  const cwd = folder();
  execFileSync(python as string, ["-X", "utf8", "-"], { cwd, input: SAVE });
  return cwd;
}

const readSaved = (cwd: string, name: string) => read(readFileSync(join(cwd, `${name}.xlsx`)));

function expectOrders(cwd: string, name: string): void {
  const { sheets, said } = readSaved(cwd, name);
  expect(sheets, name).toEqual({ Orders: [RECORD, RECORD] });
  expect(said).toMatch(/^Left out: 1 hidden sheet\./);
}

it.skipIf(!python)("reads what openpyxl and xlsxwriter save", () => {
  const cwd = saved();
  for (const name of NAMES) expectOrders(cwd, name);
  expect(readSaved(cwd, "formulas").said).toMatch(/3 formulas with no saved result/);
});

it.skipIf(!python || !hasOffice)("reads what LibreOffice saves, and explains its other formats", () => {
  const cwd = saved();
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  const convert = (format: string, ...files: string[]): Buffer =>
    execFileSync("soffice", [profile, "--headless", "--convert-to", format, "--outdir", "out", ...files], { cwd });
  const out = join(cwd, "out");
  convert("xlsx", "xlsxwriter.xlsx", "openpyxl-1904.xlsx", "formulas.xlsx");
  for (const name of ["xlsxwriter", "openpyxl-1904"]) expectOrders(out, name);
  const results = [{ name: "a", sum: 2, text: "ab", error: "#DIV/0!" }];
  expect(readSaved(out, "formulas")).toEqual({ sheets: { Sheet: results }, said: "" });
  for (const [format, message] of Object.entries({ xls: /97-2003 \(\.xls\)/, ods: /OpenDocument/ })) {
    convert(format, "formulas.xlsx");
    expect(() => read(readFileSync(join(out, `formulas.${format}`)))).toThrow(message);
  }
});
