import type { Meaning, TableCells, Vocabulary } from "../../text/labels/label.ts";
import { isExpression, isPlaceholder } from "../../text/value-forms.ts";
import { functionWordsOf } from "../kinds/fitting.ts";
import { name as nameKind } from "../kinds/name.ts";
import { termOfKey } from "./key-translator.ts";
import { fits, type Key, type KeyReader, memberRole, type Role } from "./keys.ts";
import { Column } from "./structure/columns/column.ts";

/** JSON in a text is searched by itself, and blanked. */
const BLANKED_JSON = /^\[ +\]?$/;
/** In `customer=C-17 paid today`, the first word is all of the value. */
const CODE_IN_SENTENCE = /^\S*\d\S* +\p{Ll}/u;

const ROWS_IN_BLOCK = 1000;

/** A long table is judged in blocks of rows, so that people in one stretch of it aren't outweighed by the rest. */
function readColumns(row: Column, columns: string[][]): void {
  for (let start = 0; columns.some((cells) => cells.length > start); start += ROWS_IN_BLOCK) {
    row.expectCells(true);
    for (const [index, cells] of columns.entries())
      for (const cell of cells.slice(start, start + ROWS_IN_BLOCK)) row.cell(index).add(cell);
    for (const index of columns.keys()) row.cell(index).judge();
  }
}

/** What the keys of the kinds mean as labels in a text. */
export class KindVocabulary implements Vocabulary {
  readonly declared: Meaning | undefined;

  constructor(private readonly keys: KeyReader) {
    const kind = keys.secret?.kind;
    this.declared = kind && this.meaning(keys.read(kind.name), { kind });
  }

  get functionWords(): ReadonlySet<string> {
    return functionWordsOf(this.keys.words);
  }

  isValueHeading(heading: string): boolean {
    return termOfKey(heading, this.keys.words) === "value";
  }

  meaningOf(label: string): Meaning | undefined {
    const key = this.keys.read(label);
    return this.meaning(key, key.role);
  }

  /** A column holds people, or doesn't, by its cells and its neighbours, as it does in a table that is read as data. */
  meaningsOf(headings: string[], readCells?: TableCells): (Meaning | undefined)[] {
    const keys = headings.map((heading) => this.keys.read(heading));
    if (!this.keys.people.seeksNames) return keys.map((key) => this.meaning(key, key.role));
    const row = Column.root(this.keys).rowsUnder({ columns: keys, ofRows: undefined });
    if (readCells) readColumns(row, readCells());
    return keys.map((key, index) => {
      const column = row.cell(index);
      const isOfOtherKind = key.role?.kind !== undefined && key.role.kind !== nameKind;
      if (isOfOtherKind || !column.judge().isPerson) return this.meaning(key, key.role);
      const isNoName = (cell: string): boolean => !fits(column.roleOf(cell, key.role) ?? {}, cell);
      return this.meaning(key, { kind: nameKind, rejects: isNoName });
    });
  }

  private meaning(key: Key, role: Role | undefined): Meaning | undefined {
    const { keys } = this;
    const kind = role?.kind;
    if (!kind) return undefined;
    const meaning: Meaning = {
      kind: kind.name,
      words: key.words,
      name: key.name,
      extent: kind.extent ?? "digits",
      isCertain: role.accepts === undefined,
      isPassword: kind.keys.passwords?.test(key.name) ?? false,
      fits(value) {
        const { text, syntax, via } = value;
        if (!fits(role, text) || isPlaceholder(text)) return false;
        if (!role.isOwn || via) return kind.fits(value, meaning, keys.words);
        if (syntax === "field" || syntax === "quoted") return !BLANKED_JSON.test(text);
        return !isExpression(text) && !(syntax === "passing" && CODE_IN_SENTENCE.test(text));
      },
      member: (name) => {
        const inner = keys.read(name);
        const given = memberRole(role, inner);
        return given === inner.role ? undefined : this.meaning(key, given);
      },
    };
    return meaning;
  }
}
