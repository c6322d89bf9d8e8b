/** Where the values of a key stand in text that need not parse: after the key, in its element, or in its column. */
import { endOfQuoted, extentOfBrackets } from "../formats/json/in-text.ts";

export type Span = [start: number, end: number];

function endAt(stop: RegExp, text: string, start: number): number {
  stop.lastIndex = start;
  return stop.exec(text)?.index ?? text.length;
}

/** The lines under a key that has no value on its own line, as in YAML: those indented further, and a list's items. */
function blockUnder(text: string, keyStart: number, lineEnd: number): Span {
  const indent = keyStart - (text.lastIndexOf("\n", keyStart) + 1);
  const line = new RegExp(String.raw`(?:\r?\n)+(?:[+-]?[ \t]{${indent + 1},}\S| {${indent}}- )[^\r\n]*`, "y");
  let end = lineEnd;
  for (line.lastIndex = end; line.test(text); ) end = line.lastIndex;
  return [Math.min(end, endAt(/\S/g, text, lineEnd)), end];
}

/** @param separator What stands between the key and `start`, the key's closing quote included. */
function valueAt(text: string, keyStart: number, separator: string, start: number): Span {
  const first = text.charAt(start);
  if (separator === ">") return [start, endAt(/<\//g, text, start)];
  if (first === '"' || first === "'") return [start + 1, endOfQuoted(text, start)];
  if (text.startsWith('\\"', start)) return [start + 2, endAt(/(?<!\\)\\"|\n/g, text, start + 2)];
  if (first === "{" || first === "[") return [start, extentOfBrackets(text, start).end];
  const isQuoted = /["']/.test(separator);
  if (/^(?:[|>][+-]?)?\r?\n/.test(text.slice(start, start + 4))) {
    const next = endAt(/\S/g, text, start);
    if (isQuoted && !/[|>]/.test(first)) return valueAt(text, keyStart, separator, next);
    return blockUnder(text, keyStart, endAt(/\r?\n/g, text, start));
  }
  // A value with no quotes goes on to the next setting, or to the end of its line.
  const stop = isQuoted ? /[\s,}\]\\]/g : /[\r\n}]|[ ,;&]{1,2}[\w.-]{1,80}(?:=|: )|\\n/g;
  return [start, endAt(stop, text, start)];
}

/** The cells of the row that starts at `start`, without their padding and quotes, and where the next row starts. */
function rowAt(text: string, start: number, separator: string): { cells: Span[]; next: number } {
  const pad = separator === "\t" ? " *" : "[ \\t]*";
  const cell = new RegExp(
    `(${pad})(?:"((?:[^"]|""){0,10000})"${pad}(?=[${separator}\\r\\n]|$)|([^${separator}\\r\\n]*))`,
    "y",
  );
  const cells: Span[] = [];
  let at = start - 1;
  do {
    cell.lastIndex = at + 1;
    const [, padding, quoted, plain] = cell.exec(text) as RegExpExecArray;
    const first = at + 1 + padding.length + (quoted === undefined ? 0 : 1);
    cells.push([first, first + (quoted ?? plain.trimEnd()).length]);
    at = cell.lastIndex;
  } while (text[at] === separator);
  return { cells, next: endAt(/\n/g, text, at) + 1 };
}

export class KeyValues {
  private readonly label: RegExp;
  private readonly header: RegExp;

  constructor(private readonly keys: string[]) {
    const either = keys.map((key) => key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
    const separator = String.raw`(?:\\*["'])?[ \t]{0,8}(?:=>|:=|[:=](?![=:]))|(?<=<(?:${either}))>`;
    this.label = new RegExp(String.raw`(?:(?<!\w)|(?<=\\[nt]))(?:${either})(${separator})[ \t]*`, "g");
    const name = `"?(?:${either})"?`;
    this.header = new RegExp(
      String.raw`([,;\t|]) {0,40}${name} {0,40}(?=\1|\r?$)|^\ufeff?${name} {0,40}([,;\t|])`,
      "gm",
    );
  }

  /** Reports each value that follows a key, in order, and whether that key stands in the plain quotes of JSON. */
  findAfterKeys(text: string, report: (span: Span, isJsonKey: boolean) => void): void {
    const { label } = this;
    label.lastIndex = 0;
    for (let match = label.exec(text); match; match = label.exec(text)) {
      const span = valueAt(text, match.index, match[1], label.lastIndex);
      label.lastIndex = Math.max(label.lastIndex, span[1]);
      report(span, match[1].startsWith('"'));
    }
  }

  /** Reports the cells under a key in CSV, TSV or a Markdown table, for as long as the rows have as many cells. */
  findInColumns(text: string, report: (span: Span) => void): void {
    const { header } = this;
    header.lastIndex = 0;
    for (let match = header.exec(text); match; match = header.exec(text)) {
      const separator = match[1] ?? match[2];
      let row = rowAt(text, text.lastIndexOf("\n", match.index) + 1, separator);
      const names = row.cells.map((cell) => text.slice(...cell).replace(/^\ufeff"?|"$/g, ""));
      const columns = [...names.keys()].filter((index) => this.keys.includes(names[index]));
      for (header.lastIndex = row.next; header.lastIndex < text.length; header.lastIndex = row.next) {
        row = rowAt(text, row.next, separator);
        const isLastAndCutOff = row.next > text.length && row.cells.length > 1 && row.cells.length < names.length;
        if (row.cells.length !== names.length && !isLastAndCutOff) break;
        const cells = columns.flatMap((index) => row.cells.slice(index, index + 1));
        for (const cell of cells) if (!/^:?-{2,}:?$/.test(text.slice(...cell))) report(cell);
      }
      header.lastIndex = Math.max(header.lastIndex, match.index + match[0].length);
    }
  }
}
