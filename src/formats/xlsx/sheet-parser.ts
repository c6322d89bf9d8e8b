import { TamisError } from "../../value/errors.ts";
import { damaged } from "../office/errors.ts";
import type { Attributes, XmlHandler } from "../office/xml.ts";
import { CellText } from "./cell-text.ts";
import { cellOf } from "./cells.ts";
import type { Grid } from "./grid.ts";
import type { NumberFormat } from "./number-formats.ts";
import { columnOf, MAX_COLUMNS, type Range, rangeOf, referenceTo } from "./references.ts";
import type { SharedStrings } from "./shared-strings.ts";
import { isTrue } from "./workbook.ts";

/** What all sheets of a workbook share. */
export interface CellSources {
  strings: SharedStrings;
  formats: (NumberFormat | undefined)[];
}

const MAX_MERGED_RANGES = 1_000_000;

/** Takes the events of a sheet's XML, and puts its values in a grid. */
export class SheetParser implements XmlHandler {
  readonly merged: Range[] = [];
  /** The range that has a filter, whose buttons are in its header. */
  filtered: Range | undefined;
  /** `hiddenRows` and `hiddenColumns` count only those with values. */
  readonly counts = { hiddenRows: 0, hiddenColumns: 0, missingResults: 0, zeroResults: 0, missingStyles: 0, images: 0 };
  private readonly cellText = new CellText();
  private readonly hiddenColumns = new Set<number>();
  private row = 0;
  private isRowHidden = false;
  private column = -1;
  private type = "n";
  private style = 0;
  private hasFormula = false;
  private hasRichValue = false;

  /** @param number Names the sheet in errors, since its name may have to be hidden. */
  constructor(
    private readonly number: number,
    private readonly grid: Grid,
    private readonly sources: CellSources,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === "x:c") this.openCell(attributes);
    else if (name === "x:row") this.startRow(attributes.r, isTrue(attributes.hidden));
    else if (name === "x:f") this.hasFormula = true;
    else if (name === "x:mergeCell") this.addMerged(attributes);
    else if (name === "x:autoFilter") this.addFiltered(attributes);
    else if (name === "x:col") this.noteColumns(attributes);
    // An inline string replaces a `v` before it.
    else if (name === "x:is") this.startInlineString();
    else this.cellText.open(name);
  }

  text(text: string): void {
    this.cellText.add(text);
  }

  close(name: string): void {
    if (name === "x:c") this.endCell(this.cellText.take(), this.hasFormula);
    else if (name === "x:row") this.endRow();
    else this.cellText.close(name);
  }

  end(): void {
    this.endRow();
    this.grid.end();
    this.counts.hiddenColumns = this.grid.columns.filter(({ index }) => this.hiddenColumns.has(index)).length;
  }

  startRow(reference: string | undefined, isHidden: boolean): void {
    const row = Number(reference);
    this.row = Number.isSafeInteger(row) && row > 0 ? row : this.row + 1;
    this.isRowHidden = isHidden;
    this.column = -1;
  }

  endRow(): void {
    if (this.grid.endRow(this.row) && this.isRowHidden) this.counts.hiddenRows++;
  }

  startCell(reference: string | undefined, style: string | undefined, type = "n"): void {
    const column = reference === undefined ? -1 : columnOf(reference);
    this.column = column < 0 ? this.column + 1 : column;
    this.type = type;
    this.style = style === undefined ? 0 : Number(style);
    this.hasRichValue = false;
  }

  private openCell({ r, s, t, vm }: Attributes): void {
    this.startCell(r, s, t);
    this.hasFormula = false;
    this.hasRichValue = vm !== undefined;
    this.cellText.take();
  }

  private startInlineString(): void {
    this.type = "inlineStr";
    this.cellText.take();
  }

  endCell(text: string, hasFormula: boolean): void {
    const { type, style, column, counts } = this;
    const { formats, strings } = this.sources;
    const cell = cellOf(type, text, formats[style], strings);
    if (hasFormula && cell === "" && type !== "str") counts.missingResults++;
    if (hasFormula && cell === 0) counts.zeroResults++;
    if (typeof cell === "number" && style > 0 && style >= formats.length) counts.missingStyles++;
    // An image in a cell has this error in its place, for programs that can't show it.
    const isImage = this.hasRichValue && cell === "#VALUE!";
    if (isImage) counts.images++;
    if (cell === "" || isImage) return;
    if (column >= MAX_COLUMNS) {
      throw new TamisError("limit", `Sheet ${this.number} has more columns than the limit of 16,384.`);
    }
    if (cell === undefined) throw damaged(`the text of cell ${this.place} is missing`);
    if (!this.grid.set(column, cell)) throw damaged(`cell ${this.place} has two values`);
  }

  private get place(): string {
    return `${referenceTo(this.column, this.row)} in sheet ${this.number}`;
  }

  private addMerged({ ref = "" }: Attributes): void {
    const range = rangeOf(ref);
    if (range && this.merged.push(range) > MAX_MERGED_RANGES) {
      throw new TamisError("limit", `Sheet ${this.number} has more merged cells than the limit of 1,000,000.`);
    }
  }

  private addFiltered({ ref = "" }: Attributes): void {
    // Any further one belongs to a saved view.
    this.filtered ??= rangeOf(ref);
  }

  private noteColumns({ min, max, hidden }: Attributes): void {
    if (!isTrue(hidden)) return;
    const end = Math.min(Number(max), MAX_COLUMNS);
    // Ranges don't overlap, so one that meets another ends there.
    for (let index = Math.max(Number(min) - 1, 0); index < end && !this.hiddenColumns.has(index); index++) {
      this.hiddenColumns.add(index);
    }
  }
}
