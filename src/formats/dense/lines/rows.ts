/** Writes a block's lines as templates and rows. */
import { countedForm, LineForms } from "../../lines/forms.ts";
import type { Feature } from "../legend.ts";
import { quoted } from "../syntax.ts";
import { Grouping } from "./groups.ts";
import { namesFor, withoutPseudonyms } from "./names.ts";
import { type Line, Pieces } from "./pieces.ts";
import { AS_ABOVE, DATE, DATE_LINE, needsQuotes, TIME } from "./syntax.ts";
import { type Template, templateOf } from "./template.ts";

/** In lines: how far up a reader has to look for the row before, for a value that is written out, and for the date. */
const REACH = { row: 20, value: 50, time: 20, date: 200 };
/** A shorter value is written out each time, and so is one without a word, such as a number or a pseudonym. */
const MIN_NAMED_TOKENS = 6;
const NAME_USE_TOKENS = 2;
const NAME_DEFINITION_TOKENS = 8;

interface Row {
  template: Template;
  /** Without those that are as above. */
  values: (string | undefined)[];
}

const definedAs = (text: string): string => (needsQuotes(text) || text.startsWith('"') ? quoted(text) : text);

function valueText(value: string, isLast: boolean): string {
  const isBare = /^[^"$^\s]/.test(value) && !(isLast ? /\s$/ : /\s/).test(value) && !needsQuotes(value);
  return isBare ? value : quoted(value);
}

/** Remembers when a text was last written out, to tell whether it may be left out. */
class LastWritten {
  private text: string | undefined;
  private at = 0;

  constructor(private readonly reach: number) {}

  /** Gives whether the text has to be written, and if so notes that it is. */
  isDue(text: string, index: number, isNear = true): boolean {
    if (isNear && text === this.text && index - this.at <= this.reach) return false;
    [this.text, this.at] = [text, index];
    return true;
  }
}

export class RowWriter {
  readonly features = new Set<Feature>(["lines"]);
  private readonly prices = new Map<string, number>();
  private readonly price = (text: string): number =>
    this.prices.getOrInsertComputed(text, () => this.count(` ${text}`));

  constructor(private readonly count: (text: string) => number) {}

  /** The definitions, and then a row for each line. */
  write(texts: readonly string[]): string[] {
    const pieces = new Pieces();
    const lines = texts.map((text, index) => pieces.lineOf(text, index));
    const templates = this.templatesOf(lines, pieces);
    const rows = this.rowsOf(templates);
    const named = this.valuesToName(rows);
    const allNames = namesFor([...templates.map(({ text }) => text), ...named], (word) => this.count(word));
    const names = new Map([...templates, ...named].map((thing, at) => [thing, allNames[at]]));
    if (named.length > 0) this.features.add("named");
    if (templates.some(({ text }) => /\{\d+\}/.test(text))) this.features.add("again");
    const inOrder = templates.toSorted((a, b) => a.lines[0].index - b.lines[0].index);
    return [
      ...inOrder.map((template) => `@${names.get(template)}(${template.lines.length})=${definedAs(template.text)}`),
      ...named.map((value) => `$${names.get(value)}=${definedAs(value)}`),
      ...this.rowTexts(lines, rows, names),
    ];
  }

  /** The most used first. */
  private templatesOf(lines: Line[], pieces: Pieces): Template[] {
    const forms = new LineForms();
    const formOf = lines.map(({ text }) => forms.add(text, 0, text.length));
    const byForm = Map.groupBy(lines, ({ index }) => countedForm(formOf[index]));
    return new Grouping(pieces)
      .groupsOf(byForm.values())
      .filter((group) => group.lines.length > 1 && group.fixed >= 1)
      .map((group) => templateOf(group, pieces, this.price))
      .sort((a, b) => b.lines.length - a.lines.length);
  }

  /** By the index of their lines. */
  private rowsOf(templates: Template[]): Map<number, Row> {
    const rows = new Map<number, Row>();
    for (const template of templates) {
      const { lines, columns } = template;
      const last = columns.map(() => new LastWritten(REACH.value));
      for (const [row, { index }] of lines.entries()) {
        const isNear = row > 0 && index - lines[row - 1].index <= REACH.row;
        const values = columns.map(({ [row]: value }, at) =>
          last[at].isDue(value, index, isNear && this.price(value) > 1) ? value : undefined,
        );
        rows.set(index, { template, values });
      }
    }
    return rows;
  }

  private valuesToName(rows: Map<number, Row>): string[] {
    const uses = new Map<string, number>();
    for (const { values } of rows.values()) {
      for (const value of values) if (value !== undefined) uses.set(value, (uses.get(value) ?? 0) + 1);
    }
    const pays = ([value, count]: [string, number]): boolean =>
      count > 1 &&
      /\p{L}{3}/u.test(withoutPseudonyms(value)) &&
      this.price(value) >= MIN_NAMED_TOKENS &&
      (this.price(value) - NAME_USE_TOKENS) * count > this.price(value) + NAME_DEFINITION_TOKENS;
    return [...uses]
      .filter(pays)
      .sort((a, b) => b[1] - a[1])
      .map(([value]) => value);
  }

  private *rowTexts(lines: Line[], rows: Map<number, Row>, names: Map<Template | string, string>): Generator<string> {
    const { features } = this;
    const [lastDate, lastTime] = [new LastWritten(REACH.date), new LastWritten(REACH.time)];
    for (const { text, index, date = "", time = "" } of lines) {
      const row = rows.get(index);
      if (!row) {
        yield needsQuotes(text) ? quoted(text) : text && ` ${text}`;
        continue;
      }
      const { template, values } = row;
      const words = values.map((value, at) => {
        if (value === undefined) return AS_ABOVE;
        return names.has(value) ? `$${names.get(value)}` : valueText(value, at === values.length - 1);
      });
      words.unshift(names.get(template) as string);
      if (values.includes(undefined)) features.add("above");
      if (template.text.includes(DATE) && lastDate.isDue(date, index)) {
        features.add("date");
        yield DATE_LINE + date;
      }
      if (template.text.includes(TIME) && lastTime.isDue(time, index)) {
        features.add("time");
        words.unshift(time);
      }
      yield words.join(" ");
    }
  }
}
