/** Where the values of a key stand in text that need not parse: after the key, or in its element. */
import { endOfQuoted, extentOfBrackets } from "../text/json.ts";
import { literalPattern } from "../value/literal-pattern.ts";

export type Span = [start: number, end: number];

export function endAt(stop: RegExp, text: string, start: number): number {
  stop.lastIndex = start;
  return stop.exec(text)?.index ?? text.length;
}

/** The lines under a key that has no value on its own line, as in YAML: those indented further, and a list's items. */
function blockUnder(text: string, keyStart: number, lineEnd: number): Span {
  const indent = keyStart - (text.lastIndexOf("\n", keyStart) + 1);
  const line = new RegExp(String.raw`(?:\r?\n)+(?:[+-]?[ \t]{${indent + 1},}\S| {${indent}}- )[^\r\n]*`, "y");
  let end = lineEnd;
  for (line.lastIndex = end; line.test(text); ) end = line.lastIndex;
  return [Math.min(end, endAt(/\S/g, text, lineEnd)), end];
}

/** @param separator What stands between the key and `start`, the key's closing quote included. */
function valueAt(text: string, keyStart: number, separator: string, start: number): Span {
  const first = text.charAt(start);
  if (text.startsWith("&quot;", start)) return [start + 6, endAt(/(?<!\\)&quot;|\n/g, text, start + 6)];
  if (first === '"' || first === "'") return [start + 1, endOfQuoted(text, start)];
  if (text.startsWith('\\"', start)) return [start + 2, endAt(/(?<!\\)\\"|\n/g, text, start + 2)];
  if (first === "{" || first === "[") return [start, extentOfBrackets(text, start).end];
  const isQuoted = /["'&]/.test(separator);
  if (/^(?:[|>][+-]?)?\r?\n/.test(text.slice(start, start + 4))) {
    if (isQuoted && !/[|>]/.test(first)) {
      // What starts a line of a diff, a quotation or a numbered listing is not the value.
      const margin = /\s*(?:(?<=\n)(?:[+>-]\s+|[+>]|-(?!\d))|\d+[\t→]\s*)?/y;
      margin.lastIndex = start;
      margin.test(text);
      return valueAt(text, keyStart, separator, margin.lastIndex);
    }
    return blockUnder(text, keyStart, endAt(/\r?\n/g, text, start));
  }
  // A value with no quotes goes on to the next setting, or to the end of its line.
  const stop = isQuoted ? /[\s,}\]\\]/g : /[\r\n}]|[ ,;&]{1,2}[\w.-]{1,80}(?:=|: )|\\n/g;
  return [start, endAt(stop, text, start)];
}

/** A pattern for any of the keys, also as JSON writes them in ASCII. */
export function patternOf(keys: string[]): string {
  const inAscii = (key: string, cased: (hex: string) => string): string =>
    key.replace(/[^ -~]/g, (unit) => `\\u${cased(unit.charCodeAt(0).toString(16).padStart(4, "0"))}`);
  const spellings = keys.flatMap((key) => [key, inAscii(key, String), inAscii(key, (hex) => hex.toUpperCase())]);
  return [...new Set(spellings)].map(literalPattern).join("|");
}

export class KeyValues {
  private readonly label: RegExp;
  private readonly element: RegExp;

  /** @param either A pattern for any of the keys. */
  constructor(either: string) {
    const closer = String.raw`\\*["']\]?|&quot;|\*{1,2}|${"`"}`;
    const separator = String.raw`(?:${closer})?[ \t]{0,8}(?:=>|:=|:\*\*(?= )|[:=](?![=:]))`;
    this.label = new RegExp(String.raw`(?:(?<!\w)|(?<=\\[nt]))(?:${either})(${separator})[ \t]*`, "g");
    this.element = new RegExp(String.raw`<((?:[\w.-]{1,40}:)?(?:${either}))(?:\s[^<>]{0,1000})?(?<!/)>`, "g");
  }

  /** Reports each value that follows a key, in order, and whether that key stands in the plain quotes of JSON. */
  findAfterKeys(text: string, report: (span: Span, isJsonKey: boolean) => void): void {
    const { label } = this;
    label.lastIndex = 0;
    for (let match = label.exec(text); match; match = label.exec(text)) {
      const span = valueAt(text, match.index, match[1], label.lastIndex);
      label.lastIndex = Math.max(label.lastIndex, span[1]);
      report(span, match[1].startsWith('"'));
    }
  }

  /** Reports all that each element of a key's name holds. One that is never closed ends at any closing tag. */
  findInElements(text: string, report: (span: Span) => void): void {
    const { element } = this;
    const unclosed = new Set<string>();
    element.lastIndex = 0;
    for (let match = element.exec(text); match; match = element.exec(text)) {
      const start = element.lastIndex;
      const end = unclosed.has(match[1]) ? -1 : text.indexOf(`</${match[1]}>`, start);
      if (end < 0) unclosed.add(match[1]);
      element.lastIndex = end < 0 ? endAt(/<\//g, text, start) : end;
      report([start, element.lastIndex]);
    }
  }
}
