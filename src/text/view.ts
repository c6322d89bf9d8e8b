import { keepLayoutOf } from "../value/keep-layout.ts";
import { eachMatch } from "./patterns.ts";
import type { Span } from "./spans.ts";

/** Where an edit starts and ends in the view and in the source, and whether it is a cut. */
const EDIT = { start: 0, end: 1, sourceStart: 2, sourceEnd: 3, isCut: 4 } as const;
const EDIT_SIZE = 5;

/**
 * A text as its reader sees it, with a map back to the source. Each edit is recorded with its place in both texts, and
 * the characters between two edits correspond one to one. In `<b>ann&#64;x.org</b>` the view is `ann@x.org`, and a span
 * of all of it maps to what stands between the tags.
 */
export class View {
  /** The spans of the source that were left out but may hold data: tags with attributes, and links' targets. */
  readonly omitted: Span[] = [];
  /** The view up to its last edit, its length, and where it ends in the source. */
  private readonly pieces: string[] = [];
  private length = 0;
  private done = 0;
  private joined: string | undefined;
  /** The `EDIT` numbers of each edit. A log has one for each line, and objects would outlive many collections. */
  private readonly edits: number[] = [0, 0, 0, 0, 0];

  constructor(private readonly source: string) {}

  /** Joined pieces make a flat string, which is read faster than one made with `+`. */
  get text(): string {
    this.joined ??= [...this.pieces, this.source.slice(this.done)].join("");
    return this.joined;
  }

  /** Puts a text in the place of a stretch of the source. Edits come in order. */
  replace(sourceStart: number, sourceEnd: number, text: string, isCut = false): void {
    const kept = this.source.slice(this.done, sourceStart);
    if (kept !== "") this.pieces.push(kept);
    if (text !== "") this.pieces.push(text);
    this.length += kept.length + text.length;
    this.done = sourceEnd;
    this.joined = undefined;
    if (isCut || text.length !== 1 || sourceEnd - sourceStart !== 1)
      this.edits.push(this.length - text.length, this.length, sourceStart, sourceEnd, Number(isCut));
  }

  /** `replace` for what belongs to no value, and so has to stay even where a value goes on after it. */
  cut(sourceStart: number, sourceEnd: number, text = ""): void {
    if (sourceEnd > sourceStart) this.replace(sourceStart, sourceEnd, text, true);
  }

  /** The same span in the source. What was left out just before or after it stays outside. */
  toSource<T extends Span>(span: T): T {
    return { ...span, start: this.sourceOf(span.start).start, end: this.sourceOf(span.end - 1).end };
  }

  /** `toSource`, in one piece for each stretch between cuts. */
  toSources<T extends Span>(span: T): T[] {
    const { edits, source } = this;
    const pieces: T[] = [];
    let { start } = span;
    const add = (end: number): void => {
      if (end <= start) return;
      const piece = this.toSource({ ...span, start, end });
      if (start > span.start) while (piece.start < piece.end && source[piece.start] <= " ") piece.start++;
      if (end < span.end) while (piece.end > piece.start && source[piece.end - 1] <= " ") piece.end--;
      if (piece.end > piece.start) pieces.push(piece);
    };
    for (let at = this.editAt(start); at < edits.length && edits[at + EDIT.start] < span.end; at += EDIT_SIZE) {
      if (!edits[at + EDIT.isCut]) continue;
      add(edits[at + EDIT.start]);
      start = Math.max(start, edits[at + EDIT.end]);
    }
    add(span.end);
    return pieces;
  }

  /** Where `edits` has the last edit that starts at or before a place of the view. */
  private editAt(offset: number): number {
    let low = 0;
    for (let high = this.edits.length / EDIT_SIZE; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.edits[middle * EDIT_SIZE + EDIT.start] <= offset) low = middle;
      else high = middle;
    }
    return low * EDIT_SIZE;
  }

  /** Where one character of the view came from. */
  private sourceOf(offset: number): Span {
    const at = this.editAt(offset);
    const end = this.edits[at + EDIT.end];
    const sourceEnd = this.edits[at + EDIT.sourceEnd];
    if (offset < end) return { start: this.edits[at + EDIT.sourceStart], end: sourceEnd };
    return { start: sourceEnd + offset - end, end: sourceEnd + offset - end + 1 };
  }

  static {
    keepLayoutOf(new View(""));
  }
}

/** Parts two stretches of a view, so that nothing is read from one into the other. */
export const BARRIER = "\n\n.\n\n";

/** A view with each match replaced, or `undefined` if that changes nothing. */
export function replacedView(
  source: string,
  pattern: RegExp,
  replace: (piece: string, at: number, source: string) => string,
): View | undefined {
  let view: View | undefined;
  eachMatch(pattern, source, ({ 0: piece, index }, end) => {
    const replacement = replace(piece, index, source);
    if (replacement === piece) return;
    view ??= new View(source);
    view.replace(index, end, replacement);
    if (piece.length > 12 && /[=/:]./.test(piece.slice(2))) view.omitted.push({ start: index + 1, end: end - 1 });
  });
  return view;
}
