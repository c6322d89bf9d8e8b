import { eachMatch } from "../patterns.ts";
import type { Label } from "./label.ts";
import { linesBelow } from "./lines.ts";
import type { LabelSearch } from "./search.ts";
import { labelNamedBy } from "./siblings.ts";

const START_TAG =
  /<(?:[\w.-]{1,40}:)?([A-Za-z_À-\u1fff\u3005-\ud7ff][\w.À-\u1fff\u3005-\ud7ff-]{0,79})(\s[^<>]{0,500})?>/g;
const NAME_ATTRIBUTE = /\b(?:name|key|id|type)=["']([^"']{1,120})["']/i;
const NAMING_ELEMENT = /(?:name|key)$/i;
const NAME_AND_NEXT =
  /([^<>]{1,120})<\/[\w:.-]{1,80}>[^<]{0,200}<(?:\w{1,40}:)?(?:\w{0,30}value|string|data)(?:\s[^<>]{0,200})?>/iy;
const ONLY_CHILD = /\s{0,200}<(?:\w{1,40}:)?(?:\w{0,30}value|string)(?:\s[^<>]{0,200})?>/iy;
const END_TAG = /<\//g;
const NEXT_TAG = /<(?:\/|[\w:.-]{1,80}(?:\s[^<>]{0,500})?\/?>)/g;

/** All that an element holds, other elements too. One that is never closed ends at any closing tag. */
function readAllContent(search: LabelSearch, label: Label, start: number, unclosed: Set<string>): void {
  const name = /<([^\s<>]+)[^<]*$/.exec(search.before(start, 700))?.[1] ?? "";
  const end = unclosed.has(name) ? -1 : search.text.indexOf(`</${name}>`, start);
  if (end < 0) unclosed.add(name);
  // Where an attribute is the label, the element may be one of HTML's that have no content.
  if (end < 0 && !name.endsWith(label.text)) return;
  search.offer(label, { start, end: end < 0 ? search.indexOf(END_TAG, start) : end }, "field");
}

function readContent(search: LabelSearch, label: Label, from: number): void {
  const { text } = search;
  let start = from + (search.matchAt(ONLY_CHILD, from)?.[0].length ?? 0);
  let end = search.indexOf(NEXT_TAG, start);
  if (!text.startsWith("</", end)) return;
  // In a manual, `<password>` is a placeholder, and no tag closes it.
  const name = search.matchAt(/<\/([^\s<>]{1,120})/y, end)?.[1];
  if (!search.before(start, 700).includes(`<${name}`)) return;
  if (search.matchAt(/[ \t]{0,80}\r?\n/y, start)) {
    for (const line of linesBelow(text, start)) {
      // What stands apart before the closing tag is a margin.
      if (line.content >= end || (line.end > end && text[end - 1] === " ")) break;
      search.offer(label, { start: line.content, end: Math.min(line.end, end) }, "field");
    }
    return;
  }
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  // Escaped line breaks are read once the text has been unescaped.
  if (!search.matchAt(/\\[rn]/y, start)) search.offer(label, { start, end }, "field");
}

/** Finds `<password>…`, `<entry key="password">…` and `<key>password</key><string>…` in XML. */
export function findInElements(search: LabelSearch): void {
  if (!search.text.includes("</") && !search.vocabulary.literals) return;
  const unclosed = new Set<string>();
  const read = (label: Label, start: number): void => {
    if (label.meaning.extent !== "all") readContent(search, label, start);
    else if (!search.isTaken(start)) readAllContent(search, label, start, unclosed);
  };
  eachMatch(START_TAG, search.text, ({ 0: tag, 1: name, 2: attributes = "", index }, end) => {
    if (tag.endsWith("/>")) return;
    const pair = NAMING_ELEMENT.test(name) ? search.matchAt(NAME_AND_NEXT, end) : null;
    const named = pair && labelNamedBy(search, name, pair[1].trim(), index);
    if (named) read(named, end + pair[0].length);
    const attribute = /^(?:button|form|select|option|a)$/i.test(name)
      ? undefined
      : NAME_ATTRIBUTE.exec(attributes)?.[1];
    const label = search.label(name, index) ?? (attribute === undefined ? undefined : search.label(attribute, index));
    if (label) read(label, end);
  });
}
