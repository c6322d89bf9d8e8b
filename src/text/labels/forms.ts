/**
 * Finds the values whose label is another cell of their table, and not its header. That is so in a form, in a table
 * that has a record in each column, and under a second header further down. Nothing but its words shows a cell to be a
 * label, so a column counts only if its cells don't repeat as data does, and a value has to fit its label.
 *
 *   | Surname  | Vexley | First name | Tad |      gives "Vexley" and "Tad" as names, and "walnut" as a secret
 *   | Password | walnut | Grade      | 7   |
 */
import type { Meaning, Syntax, Vocabulary } from "./label.ts";

export interface FormValue {
  row: number;
  column: number;
  kind: string;
}

export interface Form {
  values: FormValue[];
  /** The labels that are surely about the cells beside them, and so head no column. */
  rowLabels: { row: number; column: number }[];
}

interface Cell {
  row: number;
  column: number;
  text: string;
  /** It has one if it reads as a label. */
  meaning?: Meaning;
}

type LabelCell = Required<Cell>;

/** A longer or a wider table is a list of records. */
export const MAX_FORM_ROWS = 200;
export const MAX_FORM_COLUMNS = 60;
const MAX_LABEL_WORDS = 6;

export const HEADING = /^[\p{L}#_][\p{L}\p{M}\p{N} _./#'’-]{0,60}(?: ?[([][^()[\]]{1,30}[)\]])?[*:?]?$/u;
/** What heads the columns of a table that describes fields, and holds none of their values. */
const ABOUT_FIELD =
  /(?:^|[ _])(?:\w*types?|descriptions?|meaning|purpose|required|mandatory|null(?:able)?|format|length|constraints?|rules?|validation|status|priority|count|total|source|target)$/i;
/** An answer, a type, another label, or a link. */
const NO_VALUE =
  /^(?:yes|no|true|false|n\/a|none|required|optional|text|string|(?:var)?char(?:\(\d+\))?)$|[:：]$|\]\(/i;
const ENDS_IN_COLON = /[:：]$/;

const isLabel = (cell: Cell | undefined): cell is LabelCell => cell?.meaning !== undefined;
const isWords = ({ text }: Cell): boolean => HEADING.test(text) && !/\d/.test(text);
const isCapitalized = ({ text }: Cell): boolean => /^\p{Lu}/u.test(text);
const distinctTexts = (cells: Cell[]): number => new Set(cells.map(({ text }) => text)).size;

function meaningOf(text: string, vocabulary: Vocabulary): Meaning | undefined {
  const isShort = HEADING.test(text) && text.split(" ").length <= MAX_LABEL_WORDS;
  return isShort ? vocabulary.meaningOf(text) : undefined;
}

function fits({ text: label, meaning }: LabelCell, { text }: Cell, syntax: Syntax): boolean {
  const value = { label, text, start: 0, end: text.length, syntax, isInCode: () => false };
  return !NO_VALUE.test(text) && meaning.fits(value);
}

/** Whether a row names the columns of those below it: it has labels with no value beside them. */
function isHeader(row: Cell[]): boolean {
  const labels = row.filter(isLabel);
  const lacksValue = (cell: Cell, at: number): boolean =>
    isLabel(cell) && (at === row.length - 1 || isLabel(row[at + 1]));
  const isPasswordAndValue =
    row.length === 2 && labels.length === 2 && labels.every(({ meaning }) => meaning.isPassword);
  return row.length > 1 && row.every(isWords) && row.some(lacksValue) && !isPasswordAndValue;
}

class FormReader {
  readonly form: Form = { values: [], rowLabels: [] };
  private readonly columns: Map<number, Cell[]>;
  private readonly headers: Set<Cell[]>;
  /** The cells that label those to their right, by row. */
  private readonly rowLabels: LabelCell[][];

  /** @param rows Only their filled cells. */
  constructor(
    private readonly rows: Cell[][],
    private readonly vocabulary: Vocabulary,
  ) {
    this.columns = Map.groupBy(rows.flat(), ({ column }) => column);
    this.headers = new Set(rows.filter(isHeader));
    const ofLabels = new Set(this.columns.keys().filter((column) => this.holdsLabels(column)));
    const labelsOf = (row: Cell[]): LabelCell[] =>
      this.headers.has(row) ? [] : row.filter(isLabel).filter(({ column }) => ofLabels.has(column));
    // What stands under a header's label is a value, whatever it reads as.
    const headings = labelsOf(rows[0]);
    if (!headings.some((label) => this.startsForm(label))) for (const { column } of headings) ofLabels.delete(column);
    this.rowLabels = rows.map(labelsOf);
  }

  read(): Form {
    if (this.rowLabels.some((labels) => labels.length > 0)) this.readBesideLabels();
    this.readUnderLaterHeaders();
    return this.form;
  }

  private cellsIn(column: number): Cell[] {
    return this.columns.get(column) ?? [];
  }

  private labelsIn(column: number): LabelCell[] {
    return this.cellsIn(column)
      .filter(isLabel)
      .filter(({ row }) => !this.headers.has(this.rows[row]));
  }

  /** A column of categories has a few labels many times. Forms that follow one another have several. */
  private holdsLabels(column: number): boolean {
    const labels = this.labelsIn(column);
    return (
      distinctTexts(labels) === labels.length || distinctTexts(labels.filter(({ meaning }) => meaning.isCertain)) > 2
    );
  }

  /** `Password | Notes` heads a table, and `Password | walnut` starts a form. Only the rest can tell them apart. */
  private startsForm(label: LabelCell): boolean {
    const [first] = this.rows;
    const value = first[first.indexOf(label) + 1];
    const below = this.cellsIn(label.column).slice(1);
    if (!value) return false;
    if (ENDS_IN_COLON.test(label.text) && !ENDS_IN_COLON.test(value.text)) return true;
    if (below.some((cell) => isLabel(cell) && isCapitalized(cell) === isCapitalized(label))) return true;
    if (below.length === 0 && !first.every(isWords)) return true;
    // A column of passwords is not all capitalized words, and headings are spelled alike.
    const isAboveWords = below.length > 0 && below.every((cell) => isWords(cell) && isCapitalized(cell));
    const differsInCase = isCapitalized(label) && /^\p{Ll}+$/u.test(value.text) && below.every(isCapitalized);
    return label.meaning.isPassword && (isAboveWords || differsInCase);
  }

  /** Whether some row has a second label and its value, so that a label has only one value. */
  private hasPairsSideBySide(): boolean {
    return this.rowLabels.flat().some((label) => {
      const row = this.rows[label.row];
      const at = row.indexOf(label);
      const hasValue = at + 1 < row.length && fits(label, row[at + 1], "setting");
      return at >= 2 && at % 2 === 0 && isWords(row[at - 2]) && hasValue;
    });
  }

  /** Its heading says so, or it has one text beside labels of different kinds. */
  private isAboutFields(column: number): boolean {
    const cells = this.cellsIn(column);
    if (cells[0].row === 0 && this.rowLabels[0].length === 0 && ABOUT_FIELD.test(cells[0].text)) return true;
    const labelled = cells.filter(({ row }) => this.rowLabels[row].length > 0);
    const kinds = new Set(labelled.map(({ row }) => this.rowLabels[row][0].meaning.kind));
    return kinds.size > 1 && distinctTexts(labelled) === 1;
  }

  private readBesideLabels(): void {
    const hasPairs = this.hasPairsSideBySide();
    const aboutFields = new Set(this.columns.keys().filter((column) => this.isAboutFields(column)));
    const hasSeveral = distinctTexts(this.rowLabels.flat()) > 1;
    const valuesOf = (label: Cell): Cell[] => {
      const rest = this.rows[label.row].filter(({ column }) => column > label.column);
      const next = rest.findIndex(
        (cell, at) => at > 0 && (hasPairs || this.rowLabels[cell.row].includes(cell as LabelCell)),
      );
      return (next < 0 ? rest : rest.slice(0, next)).filter(({ column }) => !aboutFields.has(column));
    };
    for (const label of this.rowLabels.flat()) {
      // "Reset password" may be the title of a ticket.
      const isPlainlyLabel = hasSeveral || !label.text.includes(" ");
      for (const cell of valuesOf(label)) this.offer(label, cell, isPlainlyLabel);
    }
    for (const labels of Map.groupBy(this.rowLabels.flat(), ({ column }) => column).values()) {
      if (!this.isSureOfLabels(labels)) continue;
      // The last may be the first heading of a table under the form.
      const last = labels[labels.length - 1];
      const mayBeHeading = valuesOf(last).every((cell) => isWords(cell) && isCapitalized(cell) === isCapitalized(last));
      this.form.rowLabels.push(...(mayBeHeading ? labels.slice(0, -1) : labels));
    }
    if (hasSeveral) this.readPeople(valuesOf);
  }

  /** A list of surnames or of passwords may have one that is a label too, but hardly two of other kinds. */
  private isSureOfLabels([first, ...others]: LabelCell[]): boolean {
    const alike = others.filter((label) => label.meaning.isCertain && isCapitalized(label) === isCapitalized(first));
    const ofOtherKinds = alike.filter(({ meaning }) => meaning.kind !== first.meaning.kind);
    const isShort = this.cellsIn(first.column).length <= 3;
    return ofOtherKinds.length > 0 && (distinctTexts(alike) > 1 || isShort);
  }

  /** A label such as "Name" or "Manager" has no meaning alone, and gets one from its values and its neighbours. */
  private readPeople(valuesOf: (label: Cell) => Cell[]): void {
    for (const column of new Set(this.rowLabels.flat().map((label) => label.column))) {
      const labels = this.cellsIn(column).filter(isWords);
      const cells = (): string[][] => labels.map((label) => valuesOf(label).map(({ text }) => text));
      const meanings = this.vocabulary.meaningsOf(
        labels.map(({ text }) => text.replace(/:$/, "")),
        cells,
      );
      for (const [at, label] of labels.entries()) {
        const meaning = meanings[at];
        if (!meaning || label.meaning || this.headers.has(this.rows[label.row])) continue;
        for (const cell of valuesOf(label)) this.offer({ ...label, meaning }, cell, false);
      }
    }
  }

  private readUnderLaterHeaders(): void {
    const hasPlainHeader = this.rows.slice(1).some((row) => this.headers.has(row) && row.filter(isLabel).length > 1);
    let labels: LabelCell[] = [];
    for (const row of this.rows.slice(1)) {
      if (this.headers.has(row)) {
        labels = row.filter(isLabel);
        continue;
      }
      for (const label of labels) {
        const cell = row.find(({ column }) => column === label.column);
        if (!cell || !(hasPlainHeader || label.meaning.isPassword)) continue;
        // In a column of categories, "Password" is spelled as the cells under it are.
        this.offer(label, cell, hasPlainHeader || isCapitalized(label) !== isCapitalized(cell));
      }
    }
  }

  /** Any word may be a secret, so only a plain label makes it one. Other values have to look the part. */
  private offer(label: LabelCell, cell: Cell, isPlainlyLabel: boolean): void {
    const { kind, extent } = label.meaning;
    const isOfAnyForm = extent === "opaque" || extent === "all";
    if (isLabel(cell) && !isOfAnyForm) return;
    if (fits(label, cell, isPlainlyLabel && isOfAnyForm ? "setting" : "passing"))
      this.form.values.push({ row: cell.row, column: cell.column, kind });
  }
}

/** @param table The trimmed text of each cell, with the header's too. */
export function readForm(table: readonly string[][], vocabulary: Vocabulary): Form | undefined {
  if (table.length > MAX_FORM_ROWS || table.some((row) => row.length > MAX_FORM_COLUMNS)) return undefined;
  const rows = table.map((texts, row) =>
    texts.flatMap((text, column) => (text === "" ? [] : { row, column, text, meaning: meaningOf(text, vocabulary) })),
  );
  return rows.some((row) => row.some(isLabel)) ? new FormReader(rows, vocabulary).read() : undefined;
}
