import { holdsObject } from "../rules/in-text.ts";
import { type JsonSpan, jsonSpansIn } from "../text/json.ts";
import type { Container } from "../value/value.ts";

/** A stretch of a tool's text: plain text, or JSON with what it holds. */
export interface Stretch {
  text: string;
  document?: Container;
  /** Whether the JSON is data in its own right, and not a detail of a line or of a program. */
  standsAlone?: boolean;
  isFenced?: boolean;
}

/** Below this, another notation saves next to nothing. */
const MIN_DOCUMENT_CHARACTERS = 400;
/** A text with more is a log, which is better cut by lines. */
const MAX_DOCUMENTS = 16;

/** Whether JSON ends its line, and starts one or follows a sentence. In `rows = [`, it is part of a program. */
function standsAlone(text: string, { start, end }: JsonSpan): boolean {
  const before = text.slice(Math.max(0, start - 8), start);
  return (
    end - start >= MIN_DOCUMENT_CHARACTERS &&
    /(?:^|\n|[:.] )$/.test(before) &&
    /^[ \t]*(?:\r?\n|$)/.test(text.slice(end, end + 16))
  );
}

/**
 * Splits a text at the JSON in it that has to be read as such.
 * @param matters Whether JSON that doesn't stand alone is worth a stretch of its own.
 */
export function splitText(text: string, matters: (document: Container) => boolean): Stretch[] {
  const spans = [...jsonSpansIn(text)].filter((span) => holdsObject(text, span) || standsAlone(text, span));
  const isLog = spans.filter((span) => standsAlone(text, span)).length > MAX_DOCUMENTS;
  const stretches: Stretch[] = [];
  let done = 0;
  for (const span of spans) {
    const { start, end, value: document } = span;
    const isAlone = !isLog && standsAlone(text, span);
    if (!isAlone && !matters(document)) continue;
    if (start > done) stretches.push({ text: text.slice(done, start) });
    const isFenced = /(?:```|~~~)\w*\s+$/.test(text.slice(Math.max(done, start - 24), start));
    stretches.push({ text: text.slice(start, end), document, standsAlone: isAlone, isFenced });
    done = end;
  }
  if (done < text.length || done === 0) stretches.push({ text: text.slice(done) });
  return stretches;
}
