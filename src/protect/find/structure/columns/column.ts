/**
 * A column is all the strings that have one place in their records: `$.orders[*].buyer.name`, or the third cell of each
 * row. Columns form a tree, which a walk of a document follows with `member` and `item`. `LookAhead` goes first and
 * adds the cells, and whatever comes after it asks for each cell's role.
 */

import { normalizedView } from "../../../../text/markup.ts";
import { BoundedCache } from "../../../../value/bounded-cache.ts";
import { detached } from "../../../../value/detached.ts";
import { isContainer, isObject, isOwnKey, type JsonObject, type Value } from "../../../../value/value.ts";
import { MAX_NAME_LENGTH, name as nameKind } from "../../../kinds/name.ts";
import { fits, isCertain, type Key, type KeyReader, memberRole, type Role } from "../../keys.ts";
import { CELLS_KEY, isRowOfWords, isTableRole, type TableRole } from "../header.ts";
import { PART } from "../parts.ts";
import { Catalogue, MIN_THINGS } from "./catalogue.ts";
import { hasNameShape, likelihoodOfCell } from "./cells.ts";
import { type ColumnFacts, type Expectation, expectationOf, mayBeName } from "./expectation.ts";
import { NO_VERDICT, needsSeveralCells, PEOPLE, type Verdict, verdictOn } from "./verdict.ts";

/** Keys may be data. Past these limits, those without a meaning share a column. */
const MAX_COLUMNS = 20_000;
const MAX_MEMBERS = 1000;
/** So many cells count in the next block too, which lets those of a sparse column add up. */
const CELLS_CARRIED = 16;
/** The start of a long text shows what it names, and is too long to be a name itself. */
const MAX_CELL_CHARS = 2 * MAX_NAME_LENGTH;
const ID_KEY = /[\d@]/;
/** A list under one of these is a row even where no header says so. */
const ROW_KEY = /^(?:[fc]|cells|row)$/;
const MAX_SHAPE_KEYS = 32;
const MAX_HEADING_LIKELIHOOD = 0.25;
const PERSON: Role = { kind: nameKind };
/** Its parts spread only as those of a name in prose do: "Hill" of "Dollis Hill" stays elsewhere. */
const LIKELY_PERSON: Role = { ...PERSON, judgement: { score: 1, isAnnounced: false } };
const THING: Role = { suppresses: nameKind };

/** What the columns of one tree share. */
interface Tree {
  keys: KeyReader;
  seeksNames: boolean;
  size: number;
  /** The number of the block of records that is being read. */
  block: number;
  /** It changes whenever cells may have been added. */
  version: number;
  /** The columns that have had cells in this block. */
  filled: Column[];
  likelihoods?: BoundedCache<number | undefined>;
}

/** From its second block on, a tree remembers the likelihoods of its cells, since samples repeat. */
function likelihoodsIn(tree: Tree): typeof likelihoodOfCell {
  if (tree.block < 2) return likelihoodOfCell;
  const cache = tree.likelihoods ?? new BoundedCache(likelihoodOfCell);
  tree.likelihoods = cache;
  return (cell) => (hasNameShape(cell) ? cache.get(cell) : 0);
}

const newTree = (keys: KeyReader): Tree => ({
  keys,
  seeksNames: keys.people.seeksNames,
  size: 0,
  block: 0,
  version: 0,
  filled: [],
});

/**
 * What a column's values are: the root of a tree, rows whose items go by their index, a row's cells, or an object's
 * members. The `overflow` takes whatever has no column of its own, and gets no verdict.
 */
type Place = "root" | "row" | "cell" | "member" | "overflow";

/** Whether the tagger may find a name in a cell that no cue announces. */
const isTagged = (cell: string, role: Role | undefined): boolean =>
  role?.suppresses !== nameKind && /[ "'\u3005-\uffff]/.test(cell) && /\p{Lu}/u.test(cell);

/** The keys of an object that holds no container. */
function shapeOfFlat(object: JsonObject): string | undefined {
  const names: string[] = [];
  for (const name in object) {
    if (!isOwnKey(object, name)) continue;
    if (isContainer(object[name]) || names.push(name) > MAX_SHAPE_KEYS) return undefined;
  }
  return names.length > 0 ? names.join() : undefined;
}

/** Whether a row that no key gives away as a header is one all the same: `["who", "amount"]`. */
const readsLikeHeader = (row: Value[]): boolean =>
  isRowOfWords(row) && row.every((cell) => (likelihoodOfCell(String(cell ?? "")) ?? 1) < MAX_HEADING_LIKELIHOOD);

let stateCount = 0;

export class Column implements ColumnFacts {
  cells: string[] = [];
  /** Counted by `RecentStrings`, which passes over a column whose strings don't repeat. */
  misses = 0;
  /** The role of a record in which this column's values have `role`. */
  roleOfRecord: Role | undefined;
  /** By key or, in a row, by index. */
  private members: Map<string | number, Column> | undefined;
  /** The columns that several records share whatever their keys are: the entries of a map, and the rows of a table. */
  private shared: Map<string | undefined, Column> | undefined;
  private lastRows: { role: TableRole; column: Column } | undefined;
  private expectations: { version: number; byKey: Map<string, Expectation> } | undefined;
  /** What its own cells are, and by their key what those of its entries are. */
  private catalogues: { version: number; byName: Map<string | number | undefined, Catalogue | undefined> } | undefined;
  /** Its key as it is written, or its index in a row. */
  private name: string | number | undefined;
  private hasIdAsKey = false;
  /** Whether its values recur, in a list or a map. Their keys are then those of a record, unless they are ids. */
  private isRepeated: boolean;
  /** Whether further cells have nothing to decide: the key says it all, or a block of them has been people. */
  private isSettled: boolean;
  private isBackedByKeys = false;
  private block = -1;
  private verdict = NO_VERDICT;
  private version = -1;
  private knownPath: string | undefined;
  /** Its key or index, or the shape by which it is shared. */
  private step: string | number | undefined;
  private lastState = 0;
  private versionOfState = -1;

  private constructor(
    private readonly tree: Tree,
    private readonly place: Place,
    private readonly parent: Column | undefined,
    readonly key: Key | undefined,
    readonly role: Role | undefined,
  ) {
    this.isRepeated = parent?.isRepeated ?? false;
    const isDecidedByKey = isCertain(key?.role) || key?.role?.suppresses === nameKind;
    this.isSettled = place === "overflow" || isDecidedByKey || !tree.seeksNames;
    tree.size++;
    // A heading is a neighbour whether or not a row reaches it.
    const headings = place === "row" && isTableRole(role) ? role.columns : [];
    for (const [index, heading] of headings.entries()) this.addMember(index, heading, "cell");
  }

  static root(keys: KeyReader): Column {
    return new Column(newTree(keys), "root", undefined, undefined, undefined);
  }

  /** The same for the columns of one place in all the trees of a document. */
  get path(): string {
    this.knownPath ??= `${this.parent?.path ?? ""}\n${this.step ?? ""}`;
    return this.knownPath;
  }

  get isRow(): boolean {
    return this.place === "row";
  }

  get dependsOnNeighbours(): boolean {
    return mayBeName(this.key);
  }

  /** No other column has this number, and it changes whenever `roleOf` may give another answer. */
  get state(): number {
    if (this.versionOfState !== this.tree.version) {
      this.versionOfState = this.tree.version;
      this.lastState = ++stateCount;
    }
    return this.lastState;
  }

  /** The root of a new tree in this column's place, for a container that is judged by itself. */
  apart(): Column {
    const column = new Column(newTree(this.tree.keys), this.isRow ? "row" : "root", this.parent, this.key, this.role);
    column.isRepeated = false;
    column.step = this.step;
    return column;
  }

  /** What `member` gives for this key whatever the value is, if that is known by now. */
  field(name: string): Column | undefined {
    const known = this.place === "row" || this.place === "cell" ? undefined : this.members?.get(name);
    return known?.hasIdAsKey ? undefined : known;
  }

  /** The column of a member of an object that stands here. */
  member(name: string, value: Value): Column {
    if ((this.isRow || this.place === "cell") && this.isWrapper(name, value)) return this;
    const known = this.members?.get(name);
    if (known && !(known.hasIdAsKey && isObject(value))) return known;
    const key = this.tree.keys.read(name);
    const entries = isObject(value) && key.role === undefined ? this.entriesOfMap(name, value) : undefined;
    return entries ?? this.addMember(name, key, Array.isArray(value) && ROW_KEY.test(name) ? "row" : "member");
  }

  /** The column of an item of a list that stands here. @param role The item's. */
  item(index: number, value: Value, role: Role | undefined): Column {
    if (this.isRow) return this.cell(index);
    this.isRepeated = true;
    if (isTableRole(role)) return this.rowsUnder(role);
    if (!Array.isArray(value)) return this;
    const isHeader = index === 0 && this.place === "root" && readsLikeHeader(value);
    return isHeader ? this.sharedBy(undefined, "overflow") : this.sharedBy("[]", "row");
  }

  /** The column of the rows that have this header. */
  rowsUnder(role: TableRole): Column {
    if (this.lastRows?.role === role) return this.lastRows.column;
    const column = this.sharedBy(`[${role.columns.map((key) => key.words.join(" ")).join()}]`, "row", role);
    this.lastRows = { role, column };
    return column;
  }

  /** The column of a row's cells at an index. */
  cell(index: number): Column {
    return this.members?.get(index) ?? this.addMember(index, undefined, "cell");
  }

  /** Says that cells are about to be added anywhere in this tree, and whether they start a block of records. */
  expectCells(startsBlock: boolean): void {
    const { tree } = this;
    if (startsBlock) {
      for (const column of tree.filled) column.endBlock();
      tree.filled = [];
      tree.block++;
    }
    tree.version++;
  }

  add(cell: string): void {
    if (this.block !== this.tree.block) this.startBlock();
    if (cell !== "") this.cells.push(cell.length > MAX_CELL_CHARS ? cell.slice(0, MAX_CELL_CHARS) : cell);
  }

  /** The role of a string in this column. @param role What its place in its own record says. */
  roleOf(cell: string, role: Role | undefined): Role | undefined {
    if (!this.tree.seeksNames) return role;
    const verdict = this.judge();
    const isPerson = verdict.isPerson?.(cell) === true;
    if (!isPerson && role?.kind === undefined && verdict.isThing?.(cell)) return THING;
    const mayBeDoubted = verdict !== PEOPLE && !this.isBackedByKeys && (role?.kind === undefined || role.isLoose);
    const isWholeName = isPerson || (role?.isLoose === true && fits(role, cell));
    const catalogue = mayBeDoubted && (isWholeName || isTagged(cell, role)) ? this.catalogue() : undefined;
    if (catalogue && !isWholeName) return { ...role, catalogue };
    // What the tagger can't judge, such as a name in another script, keeps its role.
    const score = catalogue && likelihoodOfCell(normalizedView(cell)?.text ?? cell);
    if (score) return { ...PERSON, judgement: { score, isAnnounced: false }, catalogue };
    if (!isPerson || (role !== undefined && fits(role, cell))) return role;
    return this.isBackedByKeys ? PERSON : LIKELY_PERSON;
  }

  /** A column that is too short to tell is judged with its namesakes, if it is one of a map's many records. */
  private catalogue(): Catalogue | undefined {
    const { cells, name, tree } = this;
    const map = this.parent?.parent;
    if (cells.length >= MIN_THINGS || name === undefined || map?.tree !== tree)
      return this.catalogueOf(undefined, () => cells);
    return map.catalogueOf(name, () => map.cellsOfEntries(name));
  }

  private catalogueOf(name: string | number | undefined, cells: () => string[]): Catalogue | undefined {
    const { version } = this.tree;
    if (this.catalogues?.version !== version) this.catalogues = { version, byName: new Map() };
    return this.catalogues.byName.getOrInsertComputed(name, () => Catalogue.of(cells()));
  }

  /** The cells under one key in all of an object's members, if enough have it to be records. */
  private cellsOfEntries(name: string | number): string[] {
    const entries = [...(this.members?.values() ?? []), ...(this.shared?.values() ?? [])];
    const columns = entries.flatMap((entry) => entry.members?.get(name) ?? []);
    return columns.length < MIN_THINGS ? [] : columns.flatMap(({ cells }) => cells);
  }

  /** The verdict on the cells that have been added. */
  judge(): Verdict {
    if (this.version === this.tree.version || this.isSettled) return this.verdict;
    this.version = this.tree.version;
    const { key, cells } = this;
    const expectation = this.parent?.expectationOfMember(this) ?? expectationOf(this, [], undefined);
    this.isBackedByKeys = expectation === "certain" || expectation === "expected" || expectation === "probable";
    const namesSomething = key !== undefined && ((key.parts & PART.name) !== 0 || key.words.at(-1) === "name");
    const isTooShort = cells.length < 2 && needsSeveralCells(expectation);
    this.verdict = isTooShort ? NO_VERDICT : verdictOn(cells, expectation, namesSomething, likelihoodsIn(this.tree));
    return this.verdict;
  }

  /** Columns with the same heading share what their neighbours say, or a header that repeats one would take long. */
  private expectationOfMember(member: Column): Expectation {
    const { key } = member;
    if (!key || !mayBeName(key)) return expectationOf(member, [], this.role);
    if (this.expectations?.version !== this.tree.version)
      this.expectations = { version: this.tree.version, byKey: new Map() };
    return this.expectations.byKey.getOrInsertComputed(key.name, () =>
      expectationOf(member, this.members?.values() ?? [], this.role),
    );
  }

  private startBlock(): void {
    this.block = this.tree.block;
    this.tree.filled.push(this);
    if (this.cells.length > CELLS_CARRIED) this.cells = this.cells.slice(-CELLS_CARRIED).map(detached);
  }

  /** It judges even where no role was asked for, so that threads which mark different records settle alike. */
  private endBlock(): void {
    // Later rows can't show that those already hidden were no people.
    if (this.cells.length > CELLS_CARRIED) this.isSettled ||= this.judge() === PEOPLE;
  }

  /** A row and a cell may each be wrapped: `{ "f": [{ "v": "Ann" }] }`. */
  private isWrapper(name: string, value: Value): boolean {
    const key = this.tree.keys.read(name);
    return this.isRow ? Array.isArray(value) && CELLS_KEY.test(key.name) : (key.parts & PART.value) !== 0;
  }

  /** Where an object is one of a map's records: under an id, or beside others of its shape outside any list. */
  private entriesOfMap(name: string, record: JsonObject): Column | undefined {
    const shape = ID_KEY.test(name) ? "{}" : this.isRepeated ? undefined : shapeOfFlat(record);
    if (shape === undefined) return undefined;
    const entries = this.sharedBy(shape, "member");
    entries.isRepeated = true;
    return entries;
  }

  private addMember(name: string | number, key: Key | undefined, place: Place): Column {
    this.members ??= new Map();
    const hasMeaning = mayBeName(key) || key?.role?.kind?.showsPerson;
    const allowance = hasMeaning ? 2 : 1;
    if (this.members.size >= MAX_MEMBERS * allowance || this.tree.size >= MAX_COLUMNS * allowance)
      return this.sharedBy(undefined, "overflow");
    const parentRole = isTableRole(this.role) ? this.role.ofRows : this.role;
    const column = new Column(this.tree, place, this, key, key && memberRole(parentRole, key));
    column.name = column.step = name;
    column.roleOfRecord = parentRole;
    column.hasIdAsKey = key?.role === undefined && ID_KEY.test(String(name));
    this.members.set(name, column);
    return column;
  }

  private sharedBy(shape: string | undefined, place: Place, role = this.role): Column {
    this.shared ??= new Map();
    const known = this.shared.get(shape);
    if (known) return known;
    if (shape !== undefined && this.tree.size >= MAX_COLUMNS) return this.sharedBy(undefined, "overflow");
    const column = new Column(this.tree, place, this, undefined, role);
    column.step = shape;
    this.shared.set(shape, column);
    return column;
  }
}
