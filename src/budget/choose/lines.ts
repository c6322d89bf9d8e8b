/**
 * Chooses whole lines of a text, in this order: matches of the focus; the first and last line; the first error of each
 * form, with its stack trace; lines of a rare form; further errors; and then more of the start and the end.
 */

import { countedForm, type Form } from "../../formats/lines/forms.ts";
import { estimateText, MARK_TOKENS } from "../estimate.ts";
import type { Survey } from "../survey/survey.ts";
import { type Entry, type TextSurvey, traceOf } from "../survey/text.ts";
import { formTotalsOf } from "../totals.ts";
import { chooseCharacters } from "./characters.ts";
import { Room } from "./room.ts";
import { addedGaps, type Lines } from "./shown.ts";

/** Shares of the room that is left at each step. */
const SHARES = { totals: 0.25, focus: 0.7, outerLine: 0.25, errors: 0.8, rare: 0.7, repeats: 0.6 };
/** A trace is first shown by its start and by its end, where Python has the cause. */
const TRACE = { startLines: 6, endLines: 3 };
const OUTER_LINES = 3;
const MIN_OUTER_FIRST_TOKENS = 64;
/** A form is rare if at most this share of the lines have it, or this few. */
const MAX_RARE = { share: 0.01, lines: 3 };
/** A shorter line is shown whole or not at all. */
const MIN_QUOTED_LINE_TOKENS = 100;
const MIN_QUOTE_TOKENS = 24;

/** What a text has to show, whatever the room. */
export interface LineRanking {
  totals: string[];
  matches: Entry[];
  weakMatches: Entry[];
  errors: Entry[];
  rare: Entry[];
  repeats: Entry[];
}

export function rankLines(text: TextSurvey): LineRanking {
  const { entries, length, lines } = text;
  const byLine = new Map(entries.map((entry) => [entry.line, entry]));
  const { best, others } = text.matches.rank(length);
  const alike = ({ form }: Entry): number => countedForm(form).count;
  const maxRare = Math.max(MAX_RARE.lines, MAX_RARE.share * length);
  // In prose and source code most lines are of a rare form, which then says nothing.
  const repeating = text.forms.common().reduce((sum, { count }) => sum + (count > MAX_RARE.lines ? count : 0), 0);
  const isRare = (entry: Entry): boolean => 2 * repeating >= length && alike(entry) <= maxRare;
  const seen = new Set<Form>();
  const firsts: Entry[] = [];
  const repeats: Entry[] = [];
  for (const entry of entries) {
    if (entry.form.severity === "none" && !isRare(entry)) continue;
    if (!/\S/.test(lines.get(entry.line) as string)) continue;
    (seen.has(countedForm(entry.form)) ? repeats : firsts).push(entry);
    seen.add(countedForm(entry.form));
  }
  const isIndented = ({ line }: Entry): number => Number(/^\s/.test(lines.get(line) as string));
  const isPlain = ({ form }: Entry): number => Number(form.severity === "none");
  firsts.sort((a, b) => isPlain(a) - isPlain(b) || isIndented(a) - isIndented(b) || alike(a) - alike(b));
  return {
    totals: formTotalsOf(text),
    matches: best.flatMap((line) => byLine.get(line) ?? []),
    weakMatches: others.flatMap((line) => byLine.get(line) ?? []),
    errors: firsts.filter(({ form }) => form.severity === "error"),
    rare: firsts.filter(({ form }) => form.severity !== "error"),
    repeats: repeats.sort((a, b) => isPlain(a) - isPlain(b) || alike(a) - alike(b)),
  };
}

/** The lines that are shown so far, and the room that is left. */
class Selection extends Room {
  readonly lines = new Map<number, string>();
  readonly quotes = new Map<number, string>();

  constructor(
    private readonly text: TextSurvey,
    private readonly survey: Survey,
    room: number,
  ) {
    super(room);
  }

  /** Shows a line if it takes at most `room`. */
  add(index: number, room = this.left): boolean {
    if (this.lines.has(index)) return true;
    const line = this.text.lines.get(index);
    if (line === undefined) return false;
    const quoted = this.quotes.has(index) ? estimateText(this.quotes.get(index) as string) + MARK_TOKENS : 0;
    const tokens = estimateText(line) + 1 + MARK_TOKENS * addedGaps(this.lines, index, this.text.length) - quoted;
    if (tokens > room || !this.spend(tokens, 0)) return false;
    this.lines.set(index, line);
    this.quotes.delete(index);
    return true;
  }

  /** Shows an ordinary line if it takes at most `whole`. Of a long one that takes more than `room`, its mark quotes a part. */
  addOrQuote(index: number, room: number, whole = this.left): boolean {
    const line = this.text.lines.get(index);
    if (line === undefined) return false;
    if (estimateText(line) < MIN_QUOTED_LINE_TOKENS) return this.add(index, whole);
    if (this.add(index, room)) return true;
    const marks = MARK_TOKENS * (1 + addedGaps(this.lines, index, this.text.length));
    const spare = Math.min(room, this.left) - marks;
    if (spare < MIN_QUOTE_TOKENS || estimateText(line) <= spare) return false;
    const quote = chooseCharacters(line, spare + MARK_TOKENS, this.survey)
      .pieces.join("…")
      .trim();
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

export function chooseLines(text: TextSurvey, ranking: LineRanking, room: number, survey: Survey): Lines {
  const { length, endsInBreak } = text;
  const totals: string[] = [];
  for (const total of ranking.totals) {
    if (estimateText([...totals, total].join(", ")) + MARK_TOKENS <= SHARES.totals * room) totals.push(total);
  }
  const marks = MARK_TOKENS + (totals.length > 0 ? estimateText(totals.join(", ")) + MARK_TOKENS : 0);
  const selection = new Selection(text, survey, room - marks);
  selection.addEntries(ranking.matches, SHARES.focus);
  // Where the first and the last line would leave no room for an error, the error goes first.
  if (room < MIN_OUTER_FIRST_TOKENS) selection.addEntries(ranking.errors.slice(0, 1), 1);
  for (const index of [0, length - 1])
    selection.addOrQuote(index, SHARES.outerLine * selection.left, selection.left / 2);
  selection.addEntries(ranking.errors, SHARES.errors);
  selection.addEntries(ranking.rare, SHARES.rare);
  if (selection.left > room / 8) selection.addEnds(OUTER_LINES);
  selection.addEntries([...ranking.matches, ...ranking.errors], SHARES.repeats, "whole");
  selection.addEntries([...ranking.weakMatches, ...ranking.repeats], SHARES.repeats);
  const blocking = selection.addEnds(length);
  // Lines that are too long for what is left still give a part.
  if (selection.left > room / 8) for (const index of blocking) selection.addOrQuote(index, selection.left);
  const { lines, quotes, left } = selection;
  return { kind: "lines", tokens: room - left, length, endsInBreak, lines, quotes, totals };
}
