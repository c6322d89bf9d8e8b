/** Reads a text that was written as dense lines (docs/dense.md). */
import { HeapWatch } from "../../../value/heap.ts";
import { LIMITS } from "../../../value/limits.ts";
import { expandsTooFar } from "../read/expand.ts";
import { type Scanner, withPosition } from "../read/scanner.ts";
import { AS_ABOVE, BLOCK_HEADER, CLOCK, DATE, DATE_LINE, FENCE, NAME, PLACEHOLDER, SLOT, TIME } from "./syntax.ts";

const HEADER = new RegExp(String.raw`${BLOCK_HEADER}\r?\n`, "y");
const OPENING = new RegExp(FENCE + HEADER.source, "y");
const TEMPLATE = new RegExp(String.raw`@(${NAME})\((\d+)\)=`, "uy");
const NAMED_VALUE = new RegExp(String.raw`\$(${NAME})=`, "uy");
const ROW = new RegExp(`(?:(${CLOCK}) )?(${NAME})`, "uy");
const USE_OF_NAME = new RegExp(String.raw`\$(${NAME})`, "uy");
const REST_OF_LINE = /[^\r\n]*/y;
const WORD = /[^ \r\n]+/y;
const LINE_END = /\r?\n/y;
const AROUND_PLACEHOLDERS = new RegExp(`(${PLACEHOLDER.source})`);

interface Template {
  /** Fixed texts, with a placeholder between any two. */
  parts: string[];
  width: number;
  rowsLeft: number;
  lastValues: string[] | undefined;
  at: number;
}

class BlockReader {
  private readonly templates = new Map<string, Template>();
  private readonly values = new Map<string, string>();
  private date: string | undefined;
  private time: string | undefined;

  constructor(private readonly scanner: Scanner) {}

  /** The next line of the text, as parts that are not joined yet. */
  line(isPlain: boolean): string[] {
    while (!isPlain && this.takesDefinition()) this.endLine();
    const parts = isPlain ? [this.restOfLine()] : this.row();
    this.endLine();
    return parts;
  }

  checkCounts(): void {
    const wrong = this.templates.values().find(({ rowsLeft }) => rowsLeft !== 0);
    if (wrong) throw this.scanner.fail("The template doesn't have as many rows as it states.", wrong.at);
  }

  private restOfLine(): string {
    return (this.scanner.match(REST_OF_LINE) as RegExpExecArray)[0];
  }

  private text(): string {
    const { scanner } = this;
    return scanner.text[scanner.at] === '"' ? scanner.quoted() : this.restOfLine();
  }

  private endLine(): void {
    const { scanner } = this;
    if (scanner.match(LINE_END)) return;
    throw scanner.at < scanner.text.length ? scanner.fail("Expected the end of the row.") : scanner.cutOff("a line");
  }

  private takesDefinition(): boolean {
    const { scanner } = this;
    const { at } = scanner;
    if (scanner.text.startsWith(DATE_LINE, at)) {
      scanner.at += DATE_LINE.length;
      this.date = this.restOfLine();
      return true;
    }
    const [, name, rows] = scanner.match(TEMPLATE) ?? scanner.match(NAMED_VALUE) ?? [];
    if (name === undefined) return false;
    if ((rows === undefined ? this.values : this.templates).has(name)) {
      throw scanner.fail("This name is already defined. Rename one.", at);
    }
    if (rows === undefined) this.values.set(name, this.text());
    else {
      const parts = this.text().split(AROUND_PLACEHOLDERS);
      const width = parts.filter((part, index) => index % 2 === 1 && part === SLOT).length;
      this.templates.set(name, { parts, width, rowsLeft: Number(rows), lastValues: undefined, at });
    }
    return true;
  }

  private row(): string[] {
    const { scanner } = this;
    const { at } = scanner;
    const first = scanner.text.charAt(at);
    if (first === " ") return [this.restOfLine().slice(1)];
    if ('"\r\n'.includes(first)) return [this.text()];
    const [, time = this.time, name] = scanner.match(ROW) ?? [];
    const template = this.templates.get(name);
    if (!template && !scanner.text.includes("\n", at)) throw scanner.cutOff("a line");
    if (!template)
      throw scanner.fail("No template of this name is defined above. Put a space before a plain line.", at);
    const values = Array.from({ length: template.width }, (_, position) => this.value(template, position));
    [this.time, template.lastValues] = [time, values];
    template.rowsLeft--;
    let next = 0;
    return template.parts.map((part, index) => {
      if (index % 2 === 0) return part;
      const position = part === SLOT ? next++ : Number(part.slice(1, -1)) - 1;
      const filled = part === DATE ? this.date : part === TIME ? time : values[position];
      if (filled === undefined) throw scanner.fail(`Nothing gives this row its ${part}.`, at);
      return filled;
    });
  }

  private value({ width, lastValues }: Template, position: number): string {
    const { scanner } = this;
    const first = scanner.text[scanner.at++] === " " ? scanner.text.charAt(scanner.at) : "";
    const { at } = scanner;
    if (at >= scanner.text.length) throw scanner.cutOff("a value");
    if (first === '"') return scanner.quoted();
    if (" \r\n".includes(first))
      throw scanner.fail(`The row needs ${width} values, with one space before each.`, at - 1);
    if (first !== AS_ABOVE && first !== "$")
      return position === width - 1 ? this.restOfLine() : (scanner.match(WORD) as RegExpExecArray)[0];
    const value = scanner.takes(AS_ABOVE)
      ? lastValues?.[position]
      : this.values.get(scanner.match(USE_OF_NAME)?.[1] ?? "");
    if (value === undefined)
      throw scanner.fail("Nothing above gives this value. Put text that starts so in quotes.", at);
    return value;
  }
}

export const opensLines = ({ text, at }: Scanner): boolean => {
  OPENING.lastIndex = at;
  return OPENING.test(text);
};

/** Reads the texts of one document, which share the limit on what they expand to. */
export class LinesReader {
  private readonly heap = new HeapWatch(1);
  private size = 0;

  constructor(private readonly scanner: Scanner) {}

  /** The scanner stands where `opensLines` holds. */
  read(): string {
    const { scanner } = this;
    const blocks: string[] = [];
    scanner.at += FENCE.length;
    for (let header = scanner.match(HEADER); header; header = scanner.match(HEADER)) blocks.push(this.block(header));
    if (scanner.takes(FENCE)) return blocks.join("");
    if (!scanner.text.includes("\n", scanner.at)) throw scanner.cutOff(`"${FENCE}"`);
    throw scanner.fail("The block has more lines than it states.");
  }

  private block([, count, isPlain, isCrlf, isUnended]: RegExpExecArray): string {
    const reader = new BlockReader(this.scanner);
    const lines: string[] = [];
    while (lines.length < Number(count)) {
      if (!isPlain && this.scanner.text.startsWith(FENCE, this.scanner.at)) {
        throw this.scanner.fail(`The block states ${count} lines, but has ${lines.length}.`);
      }
      const parts = reader.line(isPlain !== undefined);
      this.grow(parts.reduce((length, part) => length + part.length, 1));
      lines.push(parts.join(""));
    }
    reader.checkCounts();
    if (!isUnended) lines.push("");
    return lines.join(isCrlf ? "\r\n" : "\n");
  }

  private grow(length: number): void {
    const { text, at } = this.scanner;
    this.size += length;
    if (this.size > LIMITS.memory) throw withPosition(expandsTooFar(), text, at);
    this.heap.add(length);
  }
}
