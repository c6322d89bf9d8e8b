import type { Step } from "../../value/pointer.ts";
import type { Value } from "../../value/value.ts";
import { estimateKey, estimateText, HEADING_TOKENS, MARK_TOKENS } from "../estimate.ts";
import { cellsAt } from "../fields/places.ts";
import { CELL_TOKENS } from "../fields/profile.ts";
import { pairsOf } from "../pairs.ts";
import type { Pins } from "../pins.ts";
import { EACH, nameOf } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import type { Oddity } from "../survey/unusual.ts";
import { type Total, totalsWithin } from "../totals.ts";
import { type Field, withCompanions } from "./fields.ts";
import type { Layout } from "./layout.ts";
import { droppedFields, type Projection, Projector, pinsFor, projectionOf, withCell } from "./project.ts";
import type { ListRanking } from "./ranking.ts";
import { Room } from "./room.ts";
import { addedGaps, type Chooser, type Rows, type Shown } from "./shown.ts";

/** "; all items have". */
const CONSTANTS_HEADING_TOKENS = 4;

const pairOf = ({ cells, path }: Field): string =>
  pairsOf(cells[0].length === 1 ? cells[0][0] : cells[0], undefined, path).join(", ");

/** What it takes to give these fields once. */
export const constantTokensOf = (fields: Field[]): number =>
  fields.reduce((sum, field) => sum + 1 + estimateText(pairOf(field)), 0);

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
  private readonly list: List;
  private readonly rows = new Map<number, Shown>();
  /** For an unusual row, the fields in which it is. */
  private readonly ownFields = new Map<number, Step[][]>();
  /** Some rows again, with more than the layout's fields. */
  private readonly fuller = new Map<number, Shown>();
  private readonly projector: Projector;
  private projection: Projection;
  private totals: string[] = [];
  private readonly named = new Set<string>();
  /** By the name of each field that is given once, its `name=value`. */
  private readonly constants = new Map<string, string>();

  constructor(
    private readonly ranking: ListRanking,
    readonly layout: Layout,
    private readonly room: number,
    private readonly pins: Map<number, Pins>,
    private readonly chooser: Chooser,
  ) {
    super(room);
    this.list = ranking.list;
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

  /** Gives fields that are the same in every row once. A unit is left out where its number is. */
  addConstants(fields: Field[], floor: number): void {
    this.takeTier(fields, floor, (field) => {
      const added = [field, ...field.companions.filter((companion) => !this.shows(companion))];
      if (this.shows(field) || !added.every(({ isConstant }) => isConstant)) return true;
      const heading = this.constants.size === 0 ? CONSTANTS_HEADING_TOKENS : 0;
      if (!this.spend(heading + constantTokensOf(added), floor)) return false;
      for (const each of added) this.constants.set(nameOf(each.path), pairOf(each));
      return true;
    });
  }

  givesOnce(path: Step[]): boolean {
    return this.constants.has(nameOf(path));
  }

  /** The rows that are shown, but for those that lack only what is given once. */
  get incomplete(): number[] {
    if (this.constants.size === 0) return this.indices;
    const { all, constants } = this.ranking.fields;
    const namesAlong = (fields: Field[]): Set<string> =>
      new Set(fields.flatMap(({ path }) => path.map((_, at) => nameOf(path.slice(0, at + 1)))));
    const missing = [...all, ...constants.all].filter((field) => !this.shows(field));
    const given = namesAlong(constants.all).difference(namesAlong(missing));
    return this.indices.filter((index) => {
      const dropped = droppedFields([this.fuller.get(index) ?? (this.rows.get(index) as Shown)]);
      return dropped.length === 0 || !dropped.every((name) => given.has(name));
    });
  }

  nameDroppedFields(room: number): void {
    const dropped = droppedFields(this.rows.values());
    if (dropped.length > 0) this.left -= HEADING_TOKENS + this.markTokens - MARK_TOKENS;
    const floor = Math.max(0, this.left - room);
    for (const name of dropped.filter((each) => !this.constants.has(each))) {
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
      constants: [...this.constants.values()],
    };
  }

  private shows({ path }: Field): boolean {
    return this.givesOnce(path) || this.layout.fields.some((field) => field.path === path);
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

  /** A path with those of its companions. Where the sample didn't have it, its whole inner item is shown. */
  private pathsToShow(path: Step[]): Step[][] {
    const name = nameOf(path);
    const { all, constants } = this.ranking.fields;
    const field = [...all, ...constants.all].find((each) => nameOf(each.path) === name);
    if (field) return withCompanions([field]).map((each) => each.path);
    return [path.includes(EACH) ? path.slice(0, path.lastIndexOf(EACH) + 1) : path];
  }

  private addField(index: number, path: Step[], floor: number): boolean {
    const before = this.fuller.get(index) ?? (this.rows.get(index) as Shown);
    if (before.kind !== "members" || !before.isRow || this.givesOnce(path)) return true;
    const paths = [...(this.ownFields.get(index) ?? []), ...this.pathsToShow(path)];
    const shown = this.project(index, paths);
    if (shown.tokens <= before.tokens) return true;
    const added = shown.tokens - before.tokens + (this.layout.isTable ? MARK_TOKENS + estimateKey(nameOf(path)) : 0);
    if (!this.spend(added, floor)) return false;
    this.ownFields.set(index, paths);
    this.fuller.set(index, shown);
    return true;
  }
}
