import { unescapedView } from "../../text/escapes.ts";
import { decodedMailView } from "../../text/mail-encodings.ts";
import { normalizedView } from "../../text/markup.ts";
import { MAX_ESCAPE_LAYERS } from "../../text/readings.ts";
import type { View } from "../../text/view.ts";
import type { Finding } from "../../value/marked.ts";
import { searchIndexes, type WordIndex } from "./word-index.ts";

/** What may stand inside a word or join it to the next: an escape, a colour code, an accent, or what has no width. */
const WORD_HIDERS = String.raw`\u0300-\u036f\u3099\u309a\u1161-\u11c2\\%&\xad\u200b-\u200d`;
const MAY_HIDE_WORDS = new RegExp(`[${WORD_HIDERS}]`);
const COLOUR_CODE = /\[[\d;]*m/;
/** Spares most texts the tests of `viewOf`. */
const MAY_HAVE_VIEW = new RegExp(`[=[${WORD_HIDERS}]`);

function viewOf(text: string): View | undefined {
  if (!MAY_HAVE_VIEW.test(text)) return undefined;
  const mayHideWords = MAY_HIDE_WORDS.test(text) || (text.includes("[") && COLOUR_CODE.test(text));
  return decodedMailView(text) ?? (mayHideWords ? (normalizedView(text) ?? unescapedView(text)) : undefined);
}

/** A text with its escapes read and its markup left out. */
export function plainFormOf(text: string, layers = MAX_ESCAPE_LAYERS): string {
  const view = layers > 0 ? viewOf(text) : undefined;
  return view ? plainFormOf(view.text, layers - 1) : text;
}

/** Whether a span cuts an escape in two, or ends where an escaped letter goes on with its word. */
function touchesEscape(text: string, { start, end }: Finding): boolean {
  if (/^(?:\\u00[c-f]|%C[3-5])/i.test(text.slice(end, end + 5))) return true;
  // Outside JSON, `\n` may be the start of a folder's name.
  return text[start - 1] === "\\" && text[start - 2] !== "\\" && text.includes('":');
}

/** The spans of a text where the indexes' values stand, as they are or escaped. They may overlap. */
export function searchValues(
  indexes: readonly WordIndex[],
  text: string,
  isKey: boolean,
  layers = MAX_ESCAPE_LAYERS,
): readonly Finding[] {
  const spans = searchIndexes(indexes, text, isKey);
  const view = layers > 0 ? viewOf(text) : undefined;
  return view ? withThoseInView(text, spans, view, searchValues(indexes, view.text, isKey, layers - 1)) : spans;
}

function withThoseInView(text: string, spans: readonly Finding[], view: View, inView: readonly Finding[]): Finding[] {
  return spans.filter((span) => !touchesEscape(text, span)).concat(inView.map((span) => view.toSource(span)));
}
