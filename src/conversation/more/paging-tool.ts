/**
 * Answers `tamis_more` from the stored results, which are protected already. The answer is cut into pages that hold
 * nothing but whole values, and each page names the one call that gives the next, so following them reaches everything.
 *
 * Of `{ total, items, next }`, too large for a page, the pages are `{ total }`, the items a few at a time, and `{ next }`.
 */

import { cutMarksIn } from "../../budget/marks.ts";
import { createSizer } from "../../budget/size.ts";
import { measureWhole } from "../../budget/whole.ts";
import { lineBreaksIn } from "../../text/line-breaks.ts";
import { TamisError } from "../../value/errors.ts";
import { stepText } from "../../value/pointer.ts";
import type { JsonObject, Value } from "../../value/value.ts";
import type { PartWriter, Written } from "../part.ts";
import { rewriteTrace, type Traces } from "../write-back.ts";
import { callAt, type Position, positionOf, resultIdOf } from "./position.ts";
import { type MoreRequest, requestOf } from "./request.ts";
import { type Selection, select } from "./selection.ts";
import { advance, type Page, type Sequence, sequenceOf } from "./sequence.ts";
import type { Store } from "./store.ts";

const JOINING_TOKENS = 4;

interface Answer {
  page: Written;
  /** Says what the page holds, and what follows. */
  status: Written;
}

/** A value that is being paged. */
interface Level {
  value: Value;
  sequence: Sequence;
  /** From the selection. */
  path: string;
  /** The unit at which the page starts, or which the next level pages. */
  offset: number;
}

const levelOf = (value: Value, path: string, offset: number): Level => ({
  value,
  sequence: sequenceOf(value),
  path,
  offset,
});

/** The greatest length up to `most` that fits, or 0. It tries nothing much longer than that. */
function longest(most: number, fits: (length: number) => boolean): number {
  let [good, bad] = [0, most + 1];
  while (bad - good > 1) {
    const length = bad > most ? Math.min(most, 2 * good + 1) : (good + bad) >> 1;
    if (fits(length)) good = length;
    else bad = length;
  }
  return good;
}

/** The pages of one call's selection. */
class Pager {
  private readonly levels: Level[];

  constructor(
    private readonly request: MoreRequest,
    private readonly selection: Selection,
  ) {
    const { within, offset } = positionOf(request);
    this.levels = [levelOf(selection.value, "", 0)];
    for (const index of within) {
      this.level.offset = index;
      if (!this.descend()) throw new TamisError("option", "This id is not one that a hint gave.");
    }
    this.level.offset = offset;
    const { total, noun } = this.level.sequence;
    if (offset > 0 && offset >= total) throw new TamisError("option", `The offset is past all ${total} ${noun}.`);
  }

  get level(): Level {
    return this.levels[this.levels.length - 1];
  }

  /** Goes into the unit at the offset, if it has parts. */
  descend(): boolean {
    const { sequence, offset, path } = this.level;
    const member = sequence.member(offset);
    if (member) this.levels.push(levelOf(member.value, path + stepText(member.step), 0));
    return member !== undefined;
  }

  /** Gives the function that says what a page holds, and what follows. A short status gives only the latter. */
  describer(isShort: boolean): (page: Page) => string {
    const { request, selection } = this;
    const range = isShort ? undefined : this.rangeOf();
    const { sequence, offset, path } = this.level;
    const place = selection.summary === undefined ? request.path + path : `Answer${path}`;
    return (page) => {
      const next = this.after(page.length);
      const left = sequence.total - offset - page.length;
      const lead = left > 0 && sequence.noun !== "characters" ? `${left} more ${sequence.noun}` : "Next";
      const isWhole = path === "" && page.length === sequence.total;
      const held = range && !isWhole ? `${place}: ${range(page)}.` : undefined;
      return [selection.summary, held, next ? `${lead}: ${callAt(request, next)}` : "No more follow."]
        .filter(Boolean)
        .join(" ");
    };
  }

  private rangeOf(): (page: Page) => string {
    const { value, sequence, offset, path } = this.level;
    const { noun, total } = sequence;
    const isNumbered = path === "" && this.selection.summary !== undefined;
    if (typeof value !== "string" || !value.includes("\n") || isNumbered) {
      return ({ length }) => `${noun} ${offset + 1}-${offset + length} of ${total}`;
    }
    const firstLine = (path === "" && this.selection.firstLine) || 1;
    const first = firstLine + lineBreaksIn(value.slice(0, advance(value, 0, offset)));
    const last = firstLine + lineBreaksIn(value.slice(0, -1));
    return (page) => `lines ${first}-${first + lineBreaksIn((page.value as string).slice(0, -1))} of ${last}`;
  }

  private after(length: number): Position | undefined {
    for (let depth = this.levels.length - 1, step = length; depth >= 0; depth--, step = 1) {
      const { offset, sequence } = this.levels[depth];
      const within = this.levels.slice(0, depth).map((level) => level.offset);
      if (offset + step < sequence.total) return { within, offset: offset + step };
    }
    return undefined;
  }
}

export class PagingTool {
  constructor(
    private readonly budget: number,
    private readonly writer: PartWriter,
    private readonly store: Store,
    private readonly isNamedUser: boolean,
  ) {}

  /** Whether the call is about a result that is stored here. */
  knows({ id }: JsonObject): boolean {
    return this.store.has(resultIdOf(String(id)));
  }

  call(args: JsonObject): Answer & { traces: Partial<Traces> } {
    try {
      return this.answer(args);
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      throw new TamisError(error.code, this.shortened(error.message), { cause: error });
    }
  }

  /** The cause of an error may quote the call or the data at any length. It ends after a whole word. */
  private shortened(message: string): string {
    const words = message.split(" ");
    const startOf = (length: number): string => words.slice(0, length).join(" ") + (length < words.length ? " …" : "");
    return startOf(longest(words.length, (length) => this.writer.count(startOf(length)) <= this.budget));
  }

  private answer(args: JsonObject): Answer & { traces: Partial<Traces> } {
    const request = requestOf(args);
    const root = this.store.get(resultIdOf(request.id));
    if (root === undefined) {
      const cause = `it has expired${this.isNamedUser ? ", or is another user's" : ""}`;
      throw new TamisError("option", `No recent result has this id: ${cause}. Call the first tool again.`);
    }
    const selection = select(root, request);
    for (const isShort of [false, true]) {
      const pager = new Pager(request, selection);
      do {
        const answer = this.pageOf(pager, isShort);
        if (!answer) continue;
        const { text, isNotation } = answer.page;
        // The answer to a question stands for no stored text, so writing it down harms none.
        if (selection.summary !== undefined) return { ...answer, traces: { cutMarks: cutMarksIn(text) } };
        return { ...answer, traces: { rewrites: isNotation ? [rewriteTrace(text)] : [] } };
      } while (pager.descend());
    }
    throw new TamisError("budget", "The budget is too small for this page. Give a path to a part of it.");
  }

  /** Gives nothing where not even one unit fits. */
  private pageOf(pager: Pager, isShort: boolean): Answer | undefined {
    const { writer, budget } = this;
    const { sequence, offset } = pager.level;
    const statusOf = pager.describer(isShort);
    const sizeOf = createSizer();
    const fits = (length: number): boolean => {
      const page = sequence.page(offset, length);
      const status = statusOf(page);
      const room = budget - writer.count(status) - 1;
      const tokens = measureWhole(page.value, room, sizeOf, (value) => writer.write({ ...page, value }).tokens());
      if (tokens > room) return false;
      // Joined in either order, the two may take a token or two more than they do apart.
      if (tokens + JOINING_TOKENS <= room) return true;
      const { text } = writer.write(page);
      return [`${text}\n${status}`, `${status}\n${text}`].every((joined) => writer.count(joined) <= budget);
    };
    const page = sequence.page(offset, longest(sequence.total - offset, fits));
    if (page.length === 0 && sequence.total > 0) return undefined;
    // Some model APIs refuse an empty text.
    const written = writer.write(page.value === "" ? { ...page, form: "json" } : page);
    return { page: written, status: writer.text(statusOf(page)) };
  }
}
