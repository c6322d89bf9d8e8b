/**
 * Chooses whole lines of a text, in this order: matches of the focus; the first and last line; each kind of error, with
 * its stack trace; the changes of a diff; each other kind of event; rare numbers; repeats; and then more of the start
 * and the end. A line is shown only with the headings that it stands under.
 */

import { estimateText, MARK_TOKENS } from "../estimate.ts";
import type { Survey } from "../survey/survey.ts";
import { type Entry, type TextSurvey, traceOf } from "../survey/text.ts";
import { chooseCharacters } from "./characters.ts";
import type { LineRanking } from "./line-ranking.ts";
import { Room } from "./room.ts";
import { addedGaps, type Lines } from "./shown.ts";

/** Shares of the room that is left at each step. */
const SHARES = {
  focus: 0.7,
  outerLine: 0.25,
  errors: 0.8,
  mentions: 0.7,
  firstNumbers: 0.05,
  numbers: 0.5,
  variants: 0.6,
  repeats: 0.6,
};
/** Shares of the whole room: for the first total, for all where kinds of event compete with them, and for all. */
const TOTALS_SHARES = { first: 0.25, early: 0.12, late: 0.25 };
/** Where one line of each kind takes more than this many times the room, the lines can't do without totals. */
const MAX_KINDS_FACTOR = 1.5;
/** A trace is first shown by its start and by its end, where Python has the cause. */
const TRACE = { startLines: 6, endLines: 3 };
const OUTER_LINES = 3;
const MIN_OUTER_FIRST_TOKENS = 64;
/** A shorter line is shown whole or not at all. */
const MIN_QUOTED_LINE_TOKENS = 100;
const MIN_QUOTE_TOKENS = 24;

/** The lines that are shown so far, and the room that is left. */
class Selection extends Room {
  readonly lines = new Map<number, string>();
  readonly quotes = new Map<number, string>();
  readonly totals: string[] = [];

  constructor(
    private readonly text: TextSurvey,
    private readonly survey: Survey,
    room: number,
  ) {
    super(room);
  }

  /** Gives further totals, in their order, while all together take at most `room`. */
  addTotals(totals: string[], room: number): void {
    for (const total of totals.slice(this.totals.length)) {
      if (estimateText([...this.totals, total].join(", ")) > room || !this.spend(estimateText(total) + 1, 0)) return;
      this.totals.push(total);
    }
  }

  /** Shows a line and its headings if they take at most `room`. */
  add(index: number, room = this.left): boolean {
    return this.addAll([index, ...this.text.headingsOf(index)], room);
  }

  /** What it takes to show these lines too, with the marks that they add or spare. */
  private tokensFor(indices: number[]): number {
    const added = new Set<number>();
    const shown = { has: (index: number): boolean => this.lines.has(index) || added.has(index) };
    let tokens = 0;
    for (const index of indices.filter((each) => !this.lines.has(each))) {
      const line = this.text.lines.get(index);
      if (line === undefined) return Number.POSITIVE_INFINITY;
      const quoted = this.quotes.has(index) ? estimateText(this.quotes.get(index) as string) + MARK_TOKENS : 0;
      tokens += estimateText(line) + 1 + MARK_TOKENS * addedGaps(shown, index, this.text.length) - quoted;
      added.add(index);
    }
    return tokens;
  }

  /** Shows all of these lines or none. */
  private addAll(indices: number[], room: number): boolean {
    if (indices.every((index) => this.lines.has(index))) return true;
    const tokens = this.tokensFor(indices);
    if (tokens > room || !this.spend(tokens, 0)) return false;
    for (const index of indices) {
      this.lines.set(index, this.text.lines.get(index) as string);
      this.quotes.delete(index);
    }
    return true;
  }

  /** Where nothing else is shown, a line can't be taken to stand under another's heading. */
  addAlone(index: number): void {
    if (this.lines.size + this.quotes.size === 0) this.addAll([index], this.left);
  }

  /** Shows an ordinary line if it takes at most `whole`. Of a long one that takes more than `room`, its mark quotes a part. */
  addOrQuote(index: number, room: number, whole = this.left): boolean {
    const line = this.text.lines.get(index);
    if (line === undefined) return false;
    if (estimateText(line) < MIN_QUOTED_LINE_TOKENS) return this.add(index, whole);
    if (this.add(index, room)) return true;
    if (room < MIN_QUOTE_TOKENS || !this.addAll(this.text.headingsOf(index), room - MIN_QUOTE_TOKENS)) return false;
    const marks = MARK_TOKENS * (1 + addedGaps(this.lines, index, this.text.length));
    const spare = Math.min(room, this.left) - marks;
    if (spare < MIN_QUOTE_TOKENS || estimateText(line) <= spare) return false;
    const quote = chooseCharacters(line, spare + MARK_TOKENS, this.survey)
      .pieces.join("…")
      .trim()
      .replaceAll("\r", String.raw`\r`);
    const before = this.quotes.get(index);
    if (quote.length <= (before ?? "…").length) return false;
    this.left -= estimateText(quote) + (before === undefined ? marks : -estimateText(before));
    this.quotes.set(index, quote);
    return true;
  }

  /** Shows entries, each with its trace, until they have taken a share of what is left. */
  addEntries(entries: Entry[], share: number, traces: "short" | "whole" = "short"): void {
    const floor = (1 - share) * this.left;
    const take = (entry: Entry, room: number): boolean => {
      if (!this.addOrQuote(entry.line, entry === entries.at(-1) ? room : room / 2, room)) return false;
      const trace = traceOf(entry);
      const isShort = traces === "short" && trace.length > TRACE.startLines + TRACE.endLines;
      const runs = isShort ? [trace.slice(0, TRACE.startLines), trace.slice(-TRACE.endLines)] : [trace];
      for (const run of runs) run.every((line) => this.add(line, this.left - floor));
      return true;
    };
    // Lines differ much in length, so a short one may follow many that don't fit.
    this.takeTier(entries, floor, (entry, room) => room >= MARK_TOKENS && take(entry, room), entries.length);
  }

  /** Shows one line of each of these entries' forms: the one that takes the least, beside those that are shown. */
  addExamples(entries: Entry[], examples: LineRanking["examples"], share: number): void {
    const take = ({ form }: Entry, room: number): boolean => {
      if (form === this.text.lastForm && this.lines.has(this.text.length - 1)) return true;
      const priced = (examples.get(form) ?? []).map(({ line }) => {
        return { line, tokens: this.lines.has(line) ? 0 : this.tokensFor([line, ...this.text.headingsOf(line)]) };
      });
      const cheapest = priced.reduce((best, each) => (each.tokens <= best.tokens - 1 ? each : best));
      return this.addOrQuote(cheapest.line, room / 2, room);
    };
    this.takeTier(entries, (1 - share) * this.left, take, entries.length);
  }

  /** Shows lines until they have taken a share of what is left. */
  addLines(indices: number[], share: number): void {
    this.takeTier(indices, (1 - share) * this.left, (index, room) => this.addOrQuote(index, room / 2, room));
  }

  /** Shows whole changes, and then single lines of those that didn't fit. */
  addChanges(changes: number[][]): void {
    this.takeTier(changes, 0, (lines, room) => this.addAll([...lines, ...this.text.headingsOf(lines[0])], room));
    this.addLines(changes.flat(), 1);
  }

  /** Lengthens the start and the end by turns, each up to a line that doesn't fit. Gives those two lines. */
  addEnds(maxLines: number): number[] {
    const last = this.text.length - 1;
    let [head, tail] = [0, last];
    for (let grows = true; grows && head <= tail;) {
      const before = tail - head;
      if (head < maxLines && this.add(head)) head++;
      if (last - tail < maxLines && this.add(tail)) tail--;
      grows = tail - head < before;
    }
    return head <= tail ? [head, tail] : [];
  }
}

/** What the focus asks for, the outer lines, and what went wrong or was changed. */
function addUrgent(selection: Selection, { length, diff }: TextSurvey, ranking: LineRanking, room: number): void {
  selection.addEntries(ranking.matches, SHARES.focus);
  // Where the first and the last line would leave no room for an error, the error goes first.
  if (room < MIN_OUTER_FIRST_TOKENS && ranking.errors.length > 0) {
    selection.addEntries(ranking.errors.slice(0, 1), 1);
    selection.addAlone(ranking.errors[0].line);
  }
  // The end of a diff tells no outcome.
  for (const index of diff.lastLine === length - 1 ? [0] : [0, length - 1])
    selection.addOrQuote(index, SHARES.outerLine * selection.left, selection.left / 2);
  selection.addEntries(ranking.errors, SHARES.errors);
  selection.addChanges(ranking.changes);
  selection.addEntries(ranking.mentions, SHARES.mentions);
}

function addKinds(
  selection: Selection,
  { errors, mentions, kinds, variants, examples, rareNumbers }: LineRanking,
): void {
  selection.addLines(rareNumbers, SHARES.firstNumbers);
  selection.addExamples([...errors, ...mentions, ...kinds], examples, 1);
  selection.addLines(rareNumbers, SHARES.numbers);
  selection.addExamples(variants, examples, SHARES.variants);
}

/** More about what is shown, and then more of the same. */
function addDetails(selection: Selection, { length }: TextSurvey, ranking: LineRanking, room: number): void {
  if (ranking.changes.flat().every((index) => selection.lines.has(index))) selection.addLines(ranking.context, 1);
  selection.addEntries([...ranking.matches, ...ranking.errors], SHARES.repeats, "whole");
  selection.addEntries(ranking.weakMatches, SHARES.repeats);
  selection.addExamples(ranking.variants, ranking.examples, SHARES.repeats);
  if (selection.left > room / 8) selection.addEnds(OUTER_LINES);
  selection.addEntries(ranking.unusual, SHARES.repeats);
  const blocking = selection.addEnds(length);
  // Lines that are too long for what is left still give a part.
  if (selection.left > room / 8) for (const index of blocking) selection.addOrQuote(index, selection.left);
}

export function chooseLines(text: TextSurvey, ranking: LineRanking, room: number, survey: Survey): Lines {
  const selection = new Selection(text, survey, room - MARK_TOKENS);
  if (ranking.changes.length > 0 || ranking.kindTokens > MAX_KINDS_FACTOR * room) {
    selection.addTotals(ranking.totals.slice(0, 1), TOTALS_SHARES.first * room);
    selection.addTotals(ranking.totals, TOTALS_SHARES.early * room);
  }
  addUrgent(selection, text, ranking, room);
  addKinds(selection, ranking);
  selection.addTotals(ranking.totals, TOTALS_SHARES.late * room);
  addDetails(selection, text, ranking, room);
  const { length, endsInBreak } = text;
  const { lines, quotes, totals, left } = selection;
  return { kind: "lines", tokens: room - left, length, endsInBreak, lines, quotes, totals };
}
