import type { Span } from "../../value/marked.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import { normalizedView, unescapedView, type View } from "../find/view.ts";

/** Something that holds values to look for. */
export interface ValueSource {
  readonly isEmpty: boolean;
  search(text: string, isKey: boolean, spans: Span[]): void;
}

const MAX_ESCAPE_LAYERS = 3;
/** What may stand inside a word or join it to the next: an escape, a colour code, or a character with no width. */
const MAY_HIDE_WORDS = /[\\%&\xad\u200b-\u200d]|\[[\d;]*m/;

function viewOf(text: string): View | undefined {
  return MAY_HIDE_WORDS.test(text) ? (normalizedView(text) ?? unescapedView(text)) : undefined;
}

/** A text with its escapes read and its markup left out. */
export function plainFormOf(text: string, layers = MAX_ESCAPE_LAYERS): string {
  const view = layers > 0 ? viewOf(text) : undefined;
  return view ? plainFormOf(view.text, layers - 1) : text;
}

/** Whether a span cuts an escape in two, or ends where an escaped letter goes on with its word. */
function touchesEscape(text: string, { start, end }: Span): boolean {
  if (/^(?:\\u00[c-f]|%C[3-5])/i.test(text.slice(end, end + 5))) return true;
  // Outside JSON, `\n` may be the start of a folder's name.
  return text[start - 1] === "\\" && text[start - 2] !== "\\" && text.includes('":');
}

/** The spans of a text where the sources' values stand, as they are or escaped. They may overlap. */
export function searchValues(
  sources: readonly ValueSource[],
  text: string,
  isKey: boolean,
  layers = MAX_ESCAPE_LAYERS,
): readonly Span[] {
  const spans: Span[] = [];
  for (const source of sources) if (!source.isEmpty) source.search(text, isKey, spans);
  const view = layers > 0 ? viewOf(text) : undefined;
  if (!view) return spans.length > 0 ? spans : NO_FINDINGS;
  const inView = searchValues(sources, view.text, isKey, layers - 1).map((span) => view.toSource(span));
  return spans.filter((span) => !touchesEscape(text, span)).concat(inView);
}
