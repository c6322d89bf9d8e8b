/**
 * Searches a text as its reader sees it: without margins, markup, escapes and mail's encodings, with a word diff as its
 * two texts, and with wrapped lines joined. Each span is given as it stands in the text itself.
 */

import { CLUE, cluesIn } from "./clues.ts";
import { unescapedView } from "./escapes.ts";
import { decodedMailView } from "./mail-encodings.ts";
import { doubtfulMarginView, marginViews, mayStartWithMargin, outsideMargins } from "./margins.ts";
import { normalizedView } from "./markup.ts";
import { fitsAt } from "./patterns.ts";
import { type Span, shifted } from "./spans.ts";
import type { View } from "./view.ts";
import { wordDiffViews } from "./word-diff.ts";
import { searchWrapped } from "./wraps.ts";

/**
 * What a search is shown.
 * - `plain`: a text with nothing left to undo.
 * - `source`: one that still has its margins or its markup.
 * - `escaped`: one that is shown unescaped too, where a value's `%2F` or `\"` would end it too soon.
 * - `prose`: lines whose layout has been searched, and of which only the words that come to meet are new.
 * - `layout`: lines whose words have been searched, and of which only the layout is new.
 */
export type Reading = "plain" | "source" | "escaped" | "prose" | "layout";

export type Search<T> = (text: string, clues: number, reading: Reading) => T[];

/** A URL in a URL's query is encoded twice, and a log may escape that once more. */
export const MAX_ESCAPE_LAYERS = 3;
/** A quoted log may show a diff of a numbered listing. */
const MAX_MARGINS = 4;
const MAX_DOUBTFUL_MARGINS = 2;

/** What spans lines by its words, such as an address or a signature, has shorter lines than a log. */
const MAX_MEAN_LINE_CHARS = 60;
const LINE_BREAKS = /\n[\n.]*/g;

type Step<T> = (text: string, clues: number) => readonly T[];

/** @param clues Those of the source, where the view only leaves something out. */
function inView<T extends Span>(view: View, step: Step<T>, clues?: number): T[] {
  const { text } = view;
  return step(text, clues ?? cluesIn(text)).flatMap((span) => view.toSources(span));
}

/** Blank lines and barriers don't count. */
function countLines(text: string): number {
  let count = 1;
  for (let from = 0; fitsAt(LINE_BREAKS, text, from); from = LINE_BREAKS.lastIndex) count++;
  return count;
}

/** The searches of one text. Each step undoes one thing, and passes what is left to the next. */
export class Readings<T extends Span> {
  constructor(private readonly search: Search<T>) {}

  /** Undoes sure margins and word diffs alone, so that the JSON in a text is whole and still has its escapes. */
  lines(text: string, clues: number, next: Step<T>, layers = MAX_MARGINS): readonly T[] {
    if (layers === 0) return next(text, clues);
    const [first, second] = wordDiffViews(text);
    const [lines, margins] = first || !(clues & CLUE.space || text.includes("=")) ? [first] : marginViews(text);
    if (!lines) return next(text, clues);
    const inner: Step<T> = (shown, its) => this.lines(shown, its, next, layers - 1);
    const rest = margins ? inView(margins, next) : inView(second, inner);
    return inView(lines, inner, clues).concat(rest, this.search(text, clues, "source"));
  }

  /** Undoes everything. Colour codes may stand before a margin and a margin between two tags, so lines come twice. */
  all(text: string, clues: number, escapes = MAX_ESCAPE_LAYERS): readonly T[] {
    if (!(clues & (CLUE.space | CLUE.markup | CLUE.escape)) && !text.includes("="))
      return this.search(text, clues, "plain");
    return this.lines(text, clues, (lines, its) => this.mail(lines, its, escapes));
  }

  /** What looks like quoted-printable may be none, so the text is searched as it stands too. */
  private mail(text: string, clues: number, escapes: number): readonly T[] {
    const next: Step<T> = (shown, its) => this.markup(shown, its, escapes);
    const view = clues & CLUE.setting ? decodedMailView(text) : undefined;
    return view ? inView(view, next).concat(next(text, clues)) : next(text, clues);
  }

  private markup(text: string, clues: number, escapes: number): readonly T[] {
    const view = clues & CLUE.markup ? normalizedView(text) : undefined;
    if (!view) return this.escapes(text, clues, escapes);
    const next: Step<T> = (shown, its) => this.escapes(shown, its, escapes);
    const omitted = view.omitted.flatMap(({ start, end }) => {
      const piece = text.slice(start, end);
      return next(piece, cluesIn(piece)).map((span) => shifted(span, start));
    });
    return inView(view, (shown, its) => this.lines(shown, its, next)).concat(
      omitted,
      this.search(text, clues, "source"),
    );
  }

  private escapes(text: string, clues: number, layers: number): readonly T[] {
    const view = clues & CLUE.escape && layers > 0 ? unescapedView(text) : undefined;
    if (!view) return this.doubtful(text, clues, "plain", MAX_DOUBTFUL_MARGINS);
    return inView(view, (shown, its) => this.all(shown, its, layers - 1)).concat(this.search(text, clues, "escaped"));
  }

  /** Searches a text as it is, and also as it would be if it were wrapped, or had further margins. */
  private doubtful(text: string, clues: number, reading: Reading, layers: number): readonly T[] {
    const found = this.search(text, clues, reading);
    if (!(clues & CLUE.lines) && !(clues & CLUE.setting && clues & CLUE.space && mayStartWithMargin(text)))
      return found;
    const wrapped = clues & CLUE.lines ? searchWrapped(text, found, this.search) : [];
    const marginEnds = new Map<number, number>();
    const view = layers > 0 ? doubtfulMarginView(text, marginEnds) : undefined;
    if (!view) return found.concat(wrapped);
    const next: Step<T> = (shown, its) => {
      const isLog = shown.length > MAX_MEAN_LINE_CHARS * countLines(shown);
      const inWords = isLog || !shown.includes("\n") ? [] : this.search(shown, its, "prose");
      const overLines = inWords.filter(({ start, end }) => shown.slice(start, end).includes("\n"));
      return this.doubtful(shown, its, "layout", layers - 1).concat(overLines);
    };
    const inLines = inView(view, next, clues);
    // Where a value is found without the margins too, they are none of it.
    const edges = new Set(inLines.flatMap(({ start, end }) => [start, end]));
    return found
      .concat(wrapped)
      .flatMap((span) => (edges.has(span.start) || edges.has(span.end) ? outsideMargins(text, span, marginEnds) : span))
      .concat(inLines);
  }
}
