/** Turns a group of lines into a template and each line's values. */

import { sampleOf } from "../plan/prices.ts";
import type { Group } from "./groups.ts";
import { type Line, OPEN, type Pieces } from "./pieces.ts";
import { DATE, PLACEHOLDER, SLOT, TIME } from "./syntax.ts";

export interface Template {
  /** With its placeholders. */
  text: string;
  lines: Line[];
  /** One for each `{}`, with a value for each line. */
  columns: string[][];
}

/** A reader loses count in a longer row. */
const MAX_VALUES = 7;
const QUOTES_TOKENS = 1.5;

function indexOfRun(pieces: number[], run: number[], from: number): number {
  let at = pieces.indexOf(run[0], from);
  while (!run.every((piece, offset) => pieces[at + offset] === piece)) at = pieces.indexOf(run[0], at + 1);
  return at;
}

/** What a line has between the fixed runs of its pattern. */
function cellsOf({ pieces }: Line, runs: number[][]): number[][] {
  let at = runs[0].length;
  return runs.slice(1).map((run, index) => {
    const end = index === runs.length - 2 ? pieces.length - run.length : indexOfRun(pieces, run, at);
    const cell = pieces.slice(at, end);
    at = end + run.length;
    return cell;
  });
}

function runsOf(pattern: number[]): number[][] {
  const runs: number[][] = [[]];
  for (const piece of pattern) {
    if (piece === OPEN) runs.push([]);
    else runs[runs.length - 1].push(piece);
  }
  return runs;
}

/** A template's fixed texts, and the columns that stand between them. */
class Draft {
  readonly columns: string[][] = [];
  /** One more than there are columns. */
  readonly texts: string[];

  constructor(
    private readonly lines: Line[],
    start: string,
    private readonly price: (text: string) => number,
  ) {
    this.texts = [start];
  }

  /** A column that only repeats the time, the date or an earlier column becomes a placeholder for that. */
  add(column: string[], after: string): void {
    const { columns, lines, texts } = this;
    const repeats = (valueAt: (row: number) => string | undefined): boolean =>
      column.every((value, row) => value === valueAt(row));
    const earlier = columns.findIndex((other) => repeats((row) => other[row]));
    let placeholder = earlier >= 0 && this.price(column[0]) > 1 ? `{${earlier + 1}}` : undefined;
    if (repeats((row) => lines[row].time)) placeholder = TIME;
    if (repeats((row) => lines[row].date)) placeholder = DATE;
    if (placeholder) texts[texts.length - 1] += placeholder + after;
    else {
      columns.push(column);
      texts.push(after);
    }
  }

  /** Makes one value of two neighbours wherever that is cheaper, and until a row is short enough. */
  joinColumns(): void {
    const { columns, texts } = this;
    const gains = columns.slice(1).map((_, at) => this.gainOfJoining(at));
    for (;;) {
      const gain = Math.max(...gains);
      if (gain === Number.NEGATIVE_INFINITY || (gain < 0 && columns.length <= MAX_VALUES)) return;
      const at = gains.indexOf(gain);
      columns.splice(
        at,
        2,
        this.lines.map((_, row) => this.joined(at, row)),
      );
      texts.splice(at + 1, 1);
      gains.splice(at, 1);
      for (const [index, text] of texts.entries()) {
        texts[index] = text.replace(/\{(\d+)\}/g, (same, position) => (position > at + 2 ? `{${position - 1}}` : same));
      }
      for (const near of [at - 1, at]) if (near in gains) gains[near] = this.gainOfJoining(near);
    }
  }

  private joined(at: number, row: number): string {
    return this.columns[at][row] + this.texts[at + 1] + this.columns[at + 1][row];
  }

  private gainOfJoining(at: number): number {
    const { columns, texts } = this;
    const isRepeated = (position: number): boolean => texts.some((text) => text.includes(`{${position}}`));
    if (PLACEHOLDER.test(texts[at + 1]) || isRepeated(at + 1) || isRepeated(at + 2)) return Number.NEGATIVE_INFINITY;
    const apart = this.costOf((row) => columns[at][row]) + this.costOf((row) => columns[at + 1][row]);
    return apart + this.price(texts[at + 1]) + 1 - this.costOf((row) => this.joined(at, row));
  }

  private costOf(valueAt: (row: number) => string): number {
    const rows = sampleOf(this.lines.length);
    let tokens = 0;
    for (const row of rows) {
      const value = valueAt(row);
      if (row > 0 && value === valueAt(row - 1)) tokens++;
      else tokens += this.price(value) + (value === "" || value.includes(" ") ? QUOTES_TOKENS : 0);
    }
    return (tokens / rows.length) * this.lines.length;
  }
}

export function templateOf(group: Group, pieces: Pieces, price: (text: string) => number): Template {
  const lines = group.lines.toSorted((a, b) => a.index - b.index);
  const runs = runsOf(group.pattern);
  const rows = lines.map((line) => cellsOf(line, runs).map((cell) => pieces.textOf(cell, line)));
  const draft = new Draft(lines, pieces.textOf(runs[0]), price);
  for (const [at, run] of runs.slice(1).entries())
    draft.add(
      rows.map((row) => row[at]),
      pieces.textOf(run),
    );
  draft.joinColumns();
  return { text: draft.texts.join(SLOT), lines, columns: draft.columns };
}
