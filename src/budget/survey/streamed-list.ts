import type { Value } from "../../value/value.ts";
import { KeptRow, type StandInForMap } from "./kept-row.ts";
import { type List, ListSurvey, type SurveyOptions } from "./list.ts";
import { isSampled } from "./sample.ts";
import { findOddities } from "./unusual.ts";
import { WideRows, wideMembersIn } from "./wide-object.ts";

/** New rows are sorted out whenever they stand for this much input. */
const MAX_NEW_CHARACTERS = 1024 * 1024;
/** Each of the two kinds of rows, the notable and the ordinary, is kept up to this size. */
const MIN_KEPT_CHARACTERS = 8 * 1024 * 1024;
const KEPT_CHARACTERS_PER_ROW = 64;

/** A list that is too long to hold. It keeps only the rows that may yet be shown. */
export class StreamedList implements List {
  readonly survey: ListSurvey;
  /** The rows in which a pin matches. */
  readonly pinned = new Set<number>();
  private kept = new Map<number, KeptRow>();
  private newRows: Value[] = [];
  private newCharacters = 0;
  private characters = 0;
  private wideRows: WideRows | undefined;

  /** @param isShort Whether so many rows and characters are few enough to keep them all, as wide rows may be. */
  constructor(
    options: SurveyOptions,
    private readonly isShort: (rows: number, characters: number) => boolean,
    private readonly standInForMap: StandInForMap,
  ) {
    this.survey = new ListSurvey(options);
  }

  get isStreamed(): boolean {
    return !this.isShort(this.survey.length, this.characters);
  }

  rowAt(index: number): Value | undefined {
    return this.kept.get(index)?.unpacked(this.survey.root, this.standInForMap);
  }

  add(rows: Value[], characters: number): void {
    if (!this.wideRows && wideMembersIn(rows[0]) > 0) this.wideRows = new WideRows();
    for (const given of rows) {
      const row = this.wideRows ? this.wideRows.listed(given) : given;
      this.survey.add(row);
      this.newRows.push(row);
    }
    this.characters += characters;
    this.newCharacters += characters;
    if (this.newCharacters >= MAX_NEW_CHARACTERS) this.sortOut();
  }

  sortOut(): void {
    const firstNew = this.survey.length - this.newRows.length;
    if (this.isStreamed) this.keepSome(firstNew);
    else
      for (const [at, row] of this.newRows.entries()) this.kept.set(firstNew + at, this.keptRowOf(row, firstNew + at));
    this.newRows = [];
    this.newCharacters = 0;
  }

  /** Keeps, of the rows that it has, those that would be shown if the list ended here, or might be later. */
  private keepSome(firstNew: number): void {
    const { length, options } = this.survey;
    const kept: typeof this.kept = new Map();
    const keep = (indices: Iterable<number>, maxCharacters: number): void => {
      let left = maxCharacters;
      for (const index of indices) {
        if (left < 0) return;
        if (kept.has(index)) continue;
        const row = index >= firstNew ? this.newRows[index - firstNew] : undefined;
        const entry = row === undefined ? this.kept.get(index) : this.keptRowOf(row, index);
        if (entry) kept.set(index, entry);
        left -= entry?.size ?? 0;
      }
    };
    const maxCharacters = Math.max(MIN_KEPT_CHARACTERS, KEPT_CHARACTERS_PER_ROW * options.capacity);
    keep([0, length - 1, ...this.pinned], Number.POSITIVE_INFINITY);
    keep(this.notableRows(), maxCharacters);
    keep(this.sampledRows(firstNew, maxCharacters), maxCharacters);
    this.kept = kept;
  }

  private keptRowOf(row: Value, index: number): KeptRow {
    return new KeptRow(row, this.pinned.has(index));
  }

  private *notableRows(): Generator<number> {
    const { survey } = this;
    const { best, others } = survey.matches.rank(survey.length);
    yield* best;
    for (const { row } of findOddities(survey)) yield row;
    yield* others;
    // What is common so far may be rare in the end.
    for (const { numbers, values, types, errors } of survey.columns) {
      if (numbers) yield* numbers.extremeRows;
      for (const { rows } of [errors, ...Object.values(types), ...(values?.values() ?? [])]) yield* rows.slice(0, 1);
    }
  }

  /** Where rows are large, the sample is smaller, so that it still reaches to the end of the list. */
  private *sampledRows(firstNew: number, maxCharacters: number): Generator<number> {
    const { length, options } = this.survey;
    const rowCharacters = this.newCharacters / Math.max(1, this.newRows.length);
    const capacity = Math.min(options.capacity, maxCharacters / rowCharacters / 2);
    for (const index of this.kept.keys()) if (isSampled(index, length, capacity)) yield index;
    for (let index = firstNew; index < length; index++) if (isSampled(index, length, capacity)) yield index;
  }
}
