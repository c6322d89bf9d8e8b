/** Finds the private keys in one text, as they are written or in base64 once more. */

import { eachLongWord, eachMatch, skip } from "../../../text/patterns.ts";
import type { Span } from "../../../text/spans.ts";
import { literalPattern } from "../../../value/literal-pattern.ts";
import type { Report } from "../kind.ts";
import { BETWEEN_LINES, IN_BASE64, KeyLines, OF_PRIVATE_KEY, START_OF_DATA } from "./key-lines.ts";

/** Between both markers, lines of one word each are a key's, however they look. */
const WHOLE_KEY =
  /-{4,5} ?BEGIN [A-Z\d ]{0,24}PRIVATE KEY[A-Z ]{0,7}-{4,5}(?:\r?\n *(?:(?:Proc-Type|DEK-Info): )?(?:[^\s"']{1,200})?){1,400}?\r?\n[ \t]*-{4,5} ?END [A-Z\d ]{1,40}-{4,5}/g;

const MIN_ENCODED_CHARS = 40;
/** A run of base64, which may be wrapped. */
const BASE64 =
  /[\w+/-]+(?:\r?\n *[\w+/-]{60,})*(?:\r?\n *(?:[\w+/-]{4})*(?:[\w+/-]{2,3}(?==)|[\w+/-]{4}(?=\r?\n|$)))?=*/y;

/** What base64 makes of a text at each of its three alignments, less the characters that depend on its neighbours. */
const encodingsOf = (text: string): string[] =>
  [0, 1, 2].map((shift) => btoa(text.slice(shift, shift + 3 * Math.floor((text.length - shift) / 3))));

/** A Kubernetes Secret may hold a file that holds a key in base64 itself. */
const ENCODED_MARKER = new RegExp(
  ["PRIVATE KEY-----", "Private-Lines: "]
    .flatMap(encodingsOf)
    .flatMap((once) => [once, ...encodingsOf(once)])
    .map(literalPattern)
    .join("|"),
);

export function findPrivateKeys(text: string, report: Report): void {
  let mayHaveKey = OF_PRIVATE_KEY.test(text);
  let done = 0;
  eachLongWord(text, MIN_ENCODED_CHARS, IN_BASE64, (start) => {
    if (start < done) return;
    done = skip(BASE64, text, start);
    const run = text.slice(start, done);
    if (ENCODED_MARKER.test(run.replace(/\s/g, ""))) report(start, done);
    mayHaveKey ||= START_OF_DATA.test(run);
  });
  if (!mayHaveKey) return;
  eachMatch(WHOLE_KEY, text, ({ index }, end) => report(index, end));
  const lines: Span[] = [];
  new KeyLines().read(text, (start, end) => {
    const last = lines.at(-1);
    if (last && BETWEEN_LINES.test(text.slice(last.end, start))) last.end = end;
    else lines.push({ start, end });
  });
  for (const { start, end } of lines) report(start, end);
}
