import { wordAt } from "../../../text/labels/bare-values.ts";
import { lineStartingAt } from "../../../text/labels/lines.ts";
import { literalAt } from "../../../text/labels/literals.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";
import { eachMatchAtStems } from "./stems.ts";

const SECRET_WORD = /pass|pwd?|secret|token|key|auth|psk/gi;
const KEY_AROUND = /(?<=([\w.-]{0,60}))([\w.-]{0,60})([ \t]{1,60})(?=[^\s=:])/y;

/** A line of a configuration file with only white space after its key: `requirepass hunter2`. */
export function findSpacedSettings(search: LabelSearch, stems: readonly number[]): void {
  eachMatchAtStems(SECRET_WORD, search.text, stems, (_, at) => {
    const match = search.matchAt(KEY_AROUND, at);
    if (!match) return;
    const start = at + match[0].length;
    SECRET_WORD.lastIndex = start;
    const keyStart = at - match[1].length;
    const literal = literalAt(search, start);
    const word = literal ?? wordAt(search, start);
    if ("(|".includes(search.text[start])) return;
    const endsLine = search.matchAt(/;?[ \t]{0,40}(?:[\r\n#]|$)/y, literal?.after ?? word.end);
    const label = endsLine && !/\d\d/.test(match[2]) && search.label(match[1] + match[2], keyStart);
    if (!label || !lineStartingAt(search.text, keyStart)) return;
    const isKey = label.meaning.words.length > 1 || /^[a-z]+(?:pass|auth|pw)$/.test(label.text) || match[3].length > 1;
    search.offer(label, word, literal ? "quoted" : isKey ? "setting" : "passing");
  });
}
