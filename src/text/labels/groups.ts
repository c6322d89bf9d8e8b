/** Settings that share one label: `passwords = { admin = "…" }`, and the lines under `[secrets]`. */

import { eachMatch } from "../patterns.ts";
import { wordAt } from "./bare-values.ts";
import type { Label } from "./label.ts";
import { lineAfter, lineStartingAt } from "./lines.ts";
import { literalAt } from "./literals.ts";
import { type LabelSearch, labelWith } from "./search.ts";

const MEMBER = /["']?([\w.-]{1,80})["']? {0,40}(?:=>|[:=]) {0,8}/y;
const GAP = /[\s,]{0,200}/y;
const SECTION = /\[([\w.-]{4,80})\](?=\r?\n)/g;

/** Reads the member at a position, whose value has to look the part. Gives where it ends, or else the position. */
function readMember(search: LabelSearch, group: Label, at: number): number {
  const member = search.matchAt(MEMBER, at);
  if (!member) return at;
  const start = at + member[0].length;
  const literal = literalAt(search, start);
  const span = literal ?? wordAt(search, start);
  const label = labelWith(group.meaning.member(member[1]), member[1], at);
  if (label?.meaning.extent === "opaque") search.offer(label, span, literal ? "quoted" : "passing", "member");
  return literal?.after ?? span.end;
}

const MAX_MEMBERS = 100;

export function readBraces(search: LabelSearch, label: Label, open: number): void {
  for (let count = 0, end = open + 1; count < MAX_MEMBERS; count++) {
    const start = search.skip(GAP, end);
    end = readMember(search, label, start);
    if (end === start || search.text[end - 1] === "{") return;
  }
}

export function findInSections(search: LabelSearch): void {
  const { text } = search;
  eachMatch(SECTION, text, ({ 1: name, index }) => {
    const label = search.label(name, index);
    const heading = label?.meaning.extent === "opaque" ? lineStartingAt(text, index) : undefined;
    if (!label || !heading) return;
    for (let line = lineAfter(text, heading); line && text[line.content] !== "["; line = lineAfter(text, line)) {
      readMember(search, label, line.content);
      SECTION.lastIndex = line.end;
    }
  });
}
