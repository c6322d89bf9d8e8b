import type { Warn } from "../../value/errors.ts";
import type { Sink } from "../../value/sink.ts";
import { numberAndName } from "../codes.ts";
import { uniqueNames } from "../csv/columns.ts";
import type { ReadContext, Steps } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { OfficePackage } from "../office/package.ts";
import type { Spool } from "../spool.ts";
import { Allowance } from "./allowance.ts";
import { declaredTables } from "./declared-tables.ts";
import { countExtras } from "./extras.ts";
import { Grid } from "./grid.ts";
import { Places } from "./places.ts";
import { plainRows } from "./plain-rows.ts";
import { SharedStrings } from "./shared-strings.ts";
import { type CellSources, SheetParser } from "./sheet-parser.ts";
import { SheetTable } from "./sheet-table.ts";
import { readStyles } from "./styles.ts";
import { readWorkbookPart, type Workbook } from "./workbook.ts";

const RECALCULATE = "To get their results, open the workbook in a spreadsheet program, recalculate it and save it.";

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Reads a workbook as an object, which has a list of records for each sheet that is shown. */
class WorkbookReader {
  private readonly workbook: Workbook;
  private readonly sources: CellSources;
  private readonly rowSpool: Spool;
  private readonly places: Places | undefined;
  private readonly leftOut = new LeftOut();
  /** They wait for the end, when protection knows every value that a sheet's name could give away. */
  private readonly messages: string[] = [];

  constructor(
    private readonly file: OfficePackage,
    private readonly allowance: Allowance,
    private readonly sink: Sink,
    private readonly context: ReadContext,
  ) {
    this.workbook = readWorkbookPart(file);
    const { stylesPart, is1904 } = this.workbook;
    const formats = stylesPart ? readStyles(file, stylesPart, is1904) : [];
    this.sources = { strings: new SharedStrings(context.makeSpool(true)), formats };
    this.rowSpool = context.makeSpool(true);
    this.places = context.onLocator && new Places();
    context.onLocator?.((steps) => this.places?.locate(steps));
  }

  *read(): Steps {
    const { file, workbook, sink, leftOut, context } = this;
    if (workbook.stringsPart) yield* this.sources.strings.read(file, workbook.stringsPart);
    const keys = uniqueNames(workbook.sheets.map(({ name }, index) => name || `Sheet${index + 1}`));
    sink.open("object", undefined);
    for (const [index, { type, isHidden }] of workbook.sheets.entries()) {
      if (isHidden) leftOut.add("hidden sheet");
      else if (type !== "worksheet") leftOut.add(type === "chartsheet" ? "chart" : "macro sheet");
      else yield* this.readSheet(index, keys[index]);
    }
    sink.close();
    leftOut.report(context.warn);
    for (const message of this.messages) context.warn({ message });
  }

  private *readSheet(index: number, key: string): Steps {
    const { file, sink, allowance, places } = this;
    const { part } = this.workbook.sheets[index];
    const warn: Warn = ({ message }) => this.messages.push(`Sheet ${numberAndName(index, key)}: ${message}`);
    const grid = new Grid(this.rowSpool, allowance);
    const parser = new SheetParser(index + 1, grid, this.sources);
    yield* file.xmlSteps(part, parser, plainRows(parser));
    parser.end();
    countExtras(file, part, this.leftOut);
    this.leftOut.add("image", parser.counts.images);
    this.warnOf(parser.counts, warn);

    sink.open("array", key);
    if (grid.rowCount > 0) {
      const ranges = { merged: parser.merged, tables: declaredTables(file, part).concat(parser.filtered ?? []) };
      const table = new SheetTable(grid, ranges, allowance, { header: this.context.options.header, warn });
      places?.addSheet(key, table.members);
      for (const { records, lines, size } of table.batches()) {
        places?.addRows(key, lines);
        yield sink.batch(records, size);
      }
    }
    sink.close();
  }

  private warnOf(counts: SheetParser["counts"], warn: Warn): void {
    const { hiddenRows, hiddenColumns, missingResults, zeroResults, missingStyles } = counts;
    if (missingStyles > 0) {
      warn({
        message: `The file has no format for ${counted(missingStyles, "number")}, so dates may be counts of days.`,
      });
    }
    if (missingResults > 0) {
      warn({ message: `Left empty: ${counted(missingResults, "formula")} with no saved result. ${RECALCULATE}` });
    }
    if (zeroResults > 0 && this.workbook.wantsCalculation) {
      const formulas = counted(zeroResults, "formula");
      warn({ message: `Read as 0: ${formulas} that may never have been calculated. ${RECALCULATE}` });
    }
    const hidden = [
      ...(hiddenRows > 0 ? [counted(hiddenRows, "hidden row")] : []),
      ...(hiddenColumns > 0 ? [counted(hiddenColumns, "hidden column")] : []),
    ];
    if (hidden.length > 0) warn({ message: `Read like the others: ${hidden.join(", ")}.` });
  }
}

export function readWorkbook(bytes: Spool, sink: Sink, context: ReadContext): Steps {
  return new WorkbookReader(new OfficePackage(bytes, "xlsx"), new Allowance(bytes.size), sink, context).read();
}
