import type { Step } from "../../value/pointer.ts";
import type { Value } from "../../value/value.ts";
import { estimateKey, estimateText, HEADING_TOKENS, MARK_TOKENS } from "../estimate.ts";
import type { Pins } from "../pins.ts";
import { nameOf } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import type { Oddity } from "../survey/unusual.ts";
import { type Total, totalsWithin } from "../totals.ts";
import { CELL_TOKENS, cellsAt, type Field } from "./fields.ts";
import type { Layout } from "./layout.ts";
import { droppedFields, type Projection, Projector, pinsFor, projectionOf, withCell } from "./project.ts";
import { Room } from "./room.ts";
import { addedGaps, type Chooser, type Rows, type Shown } from "./shown.ts";

/** The tokens of the values that are shown, leaving out keys, marks and what is pinned. */
function valueTokensIn(shown: Shown, countsWhole: boolean): number {
  if (shown.kind === "whole") return countsWhole ? shown.tokens : 0;
  if (shown.kind === "characters") return shown.tokens - MARK_TOKENS * shown.missing.length;
  if (shown.kind === "lines") return shown.tokens - MARK_TOKENS;
  const parts =
    shown.kind === "items" ? shown.items : [...(shown.kind === "rows" ? shown.rows : shown.members).values()];
  return parts.reduce((sum, part) => sum + valueTokensIn(part, countsWhole), 0);
}

/**
 * The rows of a list that are shown so far, and the room that is left. Where a method takes a `floor`, it stops when
 * only that many tokens would be left.
 */
export class RowSet extends Room {
  private readonly rows = new Map<number, Shown>();
  /** For an unusual row, the fields in which it is. */
  private readonly ownFields = new Map<number, Step[][]>();
  /** Some rows again, with more than the layout's fields. */
  private readonly fuller = new Map<number, Shown>();
  private readonly projector: Projector;
  private projection: Projection;
  private totals: string[] = [];
  private readonly named = new Set<string>();

  constructor(
    private readonly list: List,
    readonly layout: Layout,
    private readonly room: number,
    private readonly pins: Map<number, Pins>,
    private readonly chooser: Chooser,
  ) {
    super(room);
    // With no row shown, there is one gap.
    this.left -= this.markTokens;
    this.projector = new Projector(chooser, layout.countsKeys);
    this.projection = this.projectionWith(0);
  }

  /** A mark in a table takes a whole row. */
  get markTokens(): number {
    return MARK_TOKENS + (this.layout.isTable ? this.layout.fields.length : 0);
  }

  has(index: number): boolean {
    return this.rows.has(index);
  }

  get indices(): number[] {
    return [...this.rows.keys()].sort((a, b) => a - b);
  }

  addRows(indices: Iterable<number>, floor: number): void {
    this.takeTier(indices, floor, (index) => this.list.rowAt(index) === undefined || this.addRow(index, floor));
  }

  /** Shows unusual rows, each with the field in which it is unusual. */
  addOddities(oddities: Oddity[], floor: number): void {
    const add = ({ row, column }: Oddity): boolean => this.addRow(row, floor) && this.addField(row, column.path, floor);
    this.takeTier(oddities, floor, (oddity) => this.list.rowAt(oddity.row) === undefined || add(oddity));
  }

  /** Shows each lone missing row that takes no more than its mark. */
  closeGaps(): void {
    const { map, survey } = this.list;
    // A longer list may have been streamed, and then has only the rows that it kept.
    if (map || survey.length > survey.options.capacity) return;
    const lone = this.indices.map((index) => index + 1).filter((index) => !this.has(index) && this.has(index + 1));
    for (const index of lone) this.addRows([index], this.left - MARK_TOKENS);
  }

  addTotals(totals: Total[], room: number): void {
    this.totals = totalsWithin(totals, room - HEADING_TOKENS);
    if (this.totals.length > 0) this.left -= HEADING_TOKENS + estimateText(this.totals.join("; "));
  }

  nameDroppedFields(room: number): void {
    const dropped = droppedFields(this.rows.values());
    if (dropped.length > 0) this.left -= HEADING_TOKENS + this.markTokens - MARK_TOKENS;
    const floor = Math.max(0, this.left - room);
    for (const name of dropped) {
      if (!this.spend(estimateKey(name), floor)) return;
      this.named.add(name);
    }
  }

  /** Raises the limit on all cells by as much as the room pays for. */
  lengthenCells(floor: number): void {
    const { survey } = this.chooser;
    const long = this.layout.fields.flatMap((field) => {
      const cells = [...this.rows.keys()].flatMap((index) => cellsAt(this.rowAt(index), field.path));
      const limit = this.cellTokensOf(field);
      return cells
        .filter((cell) => survey.tokensOf(cell) > limit)
        .map((cell) => ({ shown: this.chooser.choose(cell, limit).tokens, whole: survey.tokensOf(cell) }));
    });
    if (long.length === 0 || this.left <= floor) return;
    const priceOf = (limit: number): number =>
      long.reduce((sum, { shown, whole }) => sum + Math.max(0, Math.min(whole, limit) - shown), 0);
    let [affordable, tooDear] = [0, this.room];
    while (tooDear - affordable > 0.25) {
      const limit = (affordable + tooDear) / 2;
      if (priceOf(limit) <= this.left - floor) affordable = limit;
      else tooDear = limit;
    }
    this.projection = this.projectionWith(affordable);
    for (const [index, before] of this.rows) {
      const shown = this.project(index);
      this.left -= shown.tokens - before.tokens;
      this.rows.set(index, shown);
      if (this.ownFields.has(index)) this.fuller.set(index, this.project(index, this.ownFields.get(index)));
    }
  }

  /** Shows `room` tokens more of a row, chosen as for a record that stands alone. False if that is too little. */
  showFuller(index: number, room: number): boolean {
    const { chooser } = this;
    const before = this.fuller.get(index) ?? (this.rows.get(index) as Shown);
    if (before.kind === "whole") return true;
    if (room < 2 * MARK_TOKENS) return false;
    const row = this.rowAt(index);
    const isRecord = before.kind === "members" && before.isRow;
    // A row that is one cell has had its share.
    if (before.kind !== "characters" && before.kind !== "lines" && typeof this.projection === "number") return true;
    // In a table, the keys that the row shows already are free.
    const had =
      isRecord && !this.layout.countsKeys
        ? this.layout.keyedTokens - this.layout.tokens + before.tokens
        : before.tokens;
    const isPartial = isRecord && chooser.survey.tokensOf(row) > had + room;
    // Whole cells are pinned, and cost nothing. Excerpts are chosen anew, with the room that they had.
    const excerpts = valueTokensIn(before, false);
    const shown = isPartial
      ? chooser.choose(row, excerpts + room, pinsFor(before))
      : chooser.choose(row, had + room, this.pins.get(index));
    const added = shown.tokens - (isPartial ? excerpts : had);
    const addsOnlyMarks = isPartial && valueTokensIn(shown, true) - excerpts < MARK_TOKENS;
    if (added > room + MARK_TOKENS || addsOnlyMarks) return false;
    this.fuller.set(index, shown);
    this.left -= Math.max(0, added);
    return true;
  }

  finish(): Rows {
    const { list, rows } = this;
    const details = new Map<number, Shown>();
    for (const [index, row] of this.fuller) {
      const breaksTable = this.layout.isTable && droppedFields([rows.get(index) as Shown]).length > 0;
      (breaksTable ? details : rows).set(index, row);
    }
    const names = droppedFields(rows.values());
    const dropped = { count: names.length, names: names.filter((name) => this.named.has(name)) };
    return {
      kind: "rows",
      tokens: this.room - this.left,
      length: list.survey.length,
      map: list.map,
      rows,
      details,
      totals: this.totals,
      dropped,
    };
  }

  private rowAt(index: number): Value {
    return this.list.rowAt(index) as Value;
  }

  private cellTokensOf({ cellTokens }: Field): number {
    return Math.min(cellTokens, this.room / 2);
  }

  private projectionWith(minCellTokens: number): Projection {
    const { fields } = this.layout;
    return projectionOf(
      fields.map((field) => ({ path: field.path, cellTokens: Math.max(this.cellTokensOf(field), minCellTokens) })),
    );
  }

  private project(index: number, ownFields: Step[][] = []): Shown {
    const cellTokens = Math.min(CELL_TOKENS.typical, Math.max(CELL_TOKENS.excerpt, this.room / 8));
    const projection = ownFields.reduce((wider, path) => withCell(wider, { path, cellTokens }), this.projection);
    return this.projector.row(this.rowAt(index), projection, this.pins.get(index));
  }

  private addRow(index: number, floor: number): boolean {
    if (this.rows.has(index)) return true;
    const { map, survey } = this.list;
    const shown = this.project(index);
    const around = map ? estimateKey(map.keys[index]) : this.markTokens * addedGaps(this.rows, index, survey.length);
    if (!this.spend(shown.tokens + around, floor)) return false;
    this.rows.set(index, shown);
    return true;
  }

  private addField(index: number, path: Step[], floor: number): boolean {
    const before = this.fuller.get(index) ?? (this.rows.get(index) as Shown);
    if (before.kind !== "members" || !before.isRow) return true;
    const paths = [...(this.ownFields.get(index) ?? []), path];
    const shown = this.project(index, paths);
    if (shown.tokens <= before.tokens) return true;
    const added = shown.tokens - before.tokens + (this.layout.isTable ? MARK_TOKENS + estimateKey(nameOf(path)) : 0);
    if (!this.spend(added, floor)) return false;
    this.ownFields.set(index, paths);
    this.fuller.set(index, shown);
    return true;
  }
}
