/** Settings that share one label: `passwords = { admin = "…" }`, and the lines under `[secrets]`. */
import { LOOK, lookOf } from "../credential.ts";
import { eachMatch } from "../detectors/detector.ts";
import { memberRole } from "../keys.ts";
import { wordAt } from "./bare-values.ts";
import { lineAfter, lineStartingAt } from "./lines.ts";
import { literalAt } from "./literals.ts";
import type { Label, LabelSearch } from "./search.ts";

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
  const role = memberRole(group.role, search.keys.read(member[1]));
  const label = role && search.label(member[1], at, group.key, role);
  if (label?.kind === "secret" && lookOf(search.textOf(span)) >= LOOK.password)
    search.offer(label, span, literal ? "quoted" : "passing");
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
    const heading = label?.kind === "secret" ? lineStartingAt(text, index) : undefined;
    if (!label || !heading) return;
    for (let line = lineAfter(text, heading); line && text[line.content] !== "["; line = lineAfter(text, line)) {
      readMember(search, label, line.content);
      SECTION.lastIndex = line.end;
    }
  });
}
