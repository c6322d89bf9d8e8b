import type { PartParser } from "./xml.ts";

/**
 * Reads the usual form of an element that a part has millions of, such as a sheet's row, at a third of the parser's
 * cost. The parser gets the first of them, and each that has another form, so it still decides what is valid.
 */
export interface Shortcut {
  /** With its usual prefix: `x:row`. The shortcut is tried only where the file writes it with none. */
  element: string;
  /** Reads one complete element, with no line break in it. Gives its end, or -1 if it has done nothing. */
  read(text: string, start: number): number;
}

/** Text of a length that Excel takes, with no entity, line break or other character that takes a parser. */
export const PLAIN_TEXT = String.raw`[^<>&\0-\x1f\ufffe\uffff]{0,32767}`;

const MAX_WAITING_CHARS = 1024 * 1024;

/** Parses a part's text, with a step for each piece. */
export function* parseWithShortcut(pieces: Iterable<string>, parser: PartParser, shortcut: Shortcut): Generator<void> {
  const written = shortcut.element.slice(shortcut.element.indexOf(":") + 1);
  const endTag = `</${written}>`;
  let waiting = "";
  let mayTake = false;
  for (const piece of pieces) {
    // Joining gives a flat string.
    const text = [waiting, piece].join("");
    let at = 0;
    for (;;) {
      const taken = mayTake ? shortcut.read(text, at) : -1;
      if (taken >= 0) {
        parser.skip(taken - at);
        at = taken;
        continue;
      }
      const found = text.indexOf(endTag, at);
      if (found < 0) break;
      parser.push(text.slice(at, found + endTag.length));
      at = found + endTag.length;
      mayTake = parser.isAfterEndTag && parser.nameOf(written) === shortcut.element;
    }
    waiting = text.slice(at);
    if (!mayTake || waiting.length > MAX_WAITING_CHARS) {
      parser.push(waiting);
      waiting = "";
      mayTake = false;
    }
    yield;
  }
  parser.push(waiting);
}
