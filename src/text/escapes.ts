import { replacedView, View } from "./view.ts";

const JSON_ESCAPE = String.raw`\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})`;
/** Those of Python, shells and Markdown. */
const OTHER_ESCAPE = String.raw`\\(?:x[\dA-Fa-f]{2}|['_*@.$&\x60-])`;
/** An apostrophe as a shell writes it within single quotes. */
const APOSTROPHE = String.raw`'\\''`;
/** One character of UTF-8. */
const PERCENT_ESCAPE = "%[0-7][\\dA-Fa-f]|%[C-Fc-f][\\dA-Fa-f](?:%[89ABab][\\dA-Fa-f]){1,3}";
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: " ",
  commat: "@",
  ndash: "–",
};
const ENTITY = String.raw`&(?:${Object.keys(ENTITIES).join("|")}|#\d{1,6}|#[xX][\dA-Fa-f]{1,5});`;
const JSON_ESCAPES = new RegExp(JSON_ESCAPE, "g");
const ALL_ESCAPES = new RegExp([APOSTROPHE, JSON_ESCAPE, OTHER_ESCAPE, PERCENT_ESCAPE, ENTITY].join("|"), "g");
const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function characterOf(sequence: string): string {
  if (sequence[0] === "'") return "'";
  if (sequence[0] === "\\") {
    if (sequence.length > 2) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
    return CONTROLS[sequence[1]] ?? sequence[1];
  }
  if (sequence[0] === "&") {
    const name = sequence.slice(1, -1);
    return name[0] === "#" ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : ENTITIES[name];
  }
  try {
    return decodeURIComponent(sequence);
  } catch {
    return sequence;
  }
}

/** A text with one layer of backslash escapes, percent-encoding and entities read, or `undefined` if it has none. */
export function unescapedView(text: string): View | undefined {
  return replacedView(text, ALL_ESCAPES, characterOf);
}

/** What stands between the quotes of a JSON string, as its value. */
export function jsonStringView(literal: string): View {
  return replacedView(literal, JSON_ESCAPES, characterOf) ?? new View(literal);
}
