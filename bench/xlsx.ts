import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak, runNode } from "./process.ts";

/** `ROWS=5000 npm run bench -- xlsx` tries it at a small size. */
const ROWS = Number(process.env.ROWS ?? 500_000);

/** Eight columns, with shared strings as Excel writes them, of which two columns' are all different. */
const MAKE = `
const { WorkbookWriter } = require("exceljs").stream.xlsx;
const book = new WorkbookWriter({ filename: "in.xlsx", useSharedStrings: true, useStyles: true });
const sheet = book.addWorksheet("Orders");
sheet.addRow(["id", "order", "email", "region", "day", "quantity", "price", "paid"]).commit();
for (let id = 1; id <= ${ROWS}; id++) {
  const mixed = Math.imul(id, 2654435761) >>> 0;
  const texts = ["A-" + mixed.toString(36), "user" + id + "@example.com", ["north", "south", "east", "west"][mixed % 4]];
  const day = new Date(Date.UTC(2020, 0, 1 + (mixed % 1500)));
  sheet.addRow([id, ...texts, day, mixed % 50, (mixed % 100000) / 100, mixed % 3 > 0]).commit();
}
book.commit();`;

/** Each in its fastest way, from the workbook to a file of JSON records. */
const RIVALS = {
  SheetJS: `
    const { readFile, utils } = require("xlsx");
    const book = readFile("in.xlsx", { dense: true, cellDates: true, cellText: false, cellHTML: false, cellFormula: false });
    require("fs").writeFileSync("out", JSON.stringify(utils.sheet_to_json(book.Sheets.Orders)));`,
  ExcelJS: `
    const { WorkbookReader } = require("exceljs").stream.xlsx;
    const out = require("fs").createWriteStream("out");
    (async () => {
      for await (const sheet of new WorkbookReader("in.xlsx", { styles: "cache" })) {
        let names;
        for await (const { values } of sheet) {
          if (!names) names = values;
          else out.write(JSON.stringify(Object.fromEntries(names.flatMap((name, at) => [[name, values[at]]]))) + "\\n");
        }
      }
      out.end();
    })();`,
};

/** Whole processes on a sheet of 500,000 rows. The rivals are installed in a temporary folder. */
export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  try {
    writeFileSync(join(cwd, "package.json"), "{}");
    execFileSync("npm", ["install", "--ignore-scripts", "--silent", "xlsx@latest", "exceljs@latest"], { cwd });
    runNode(cwd, ["-e", MAKE]);
    const ours = [CLI, "in.xlsx", "--to", "json-compact", "-o", "out"];
    const rivals = Object.entries(RIVALS).map(([name, script]) => ({ name, args: ["-e", script] }));
    const commands = [ours, ...rivals.map(({ args }) => args)];
    const [time, ...times] = await race(
      commands.map((args) => () => runNode(cwd, args)),
      3,
    );
    const figures = rivals.map(({ name }, at) => ratio(`${ROWS} rows to JSON, against ${name}`, time, times[at], 1));
    if (!HAS_PEAK) return figures;
    const peak = (name: string, args: string[], atMost?: number): Figure => {
      return { name: `${name}: peak MB`, value: runForPeak(cwd, args), atMost };
    };
    return [
      ...figures,
      peak("To JSON", ours, 250),
      peak("To TOON with --mask", [CLI, "in.xlsx", "--mask", "-o", "out"], 250),
      ...rivals.map(({ name, args }) => peak(name, args)),
    ];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
