import { CLUE } from "../../text/clues.ts";
import { eachMatch, matchAt } from "../../text/patterns.ts";
import { isIdentifier } from "../../text/value-forms.ts";
import { isData } from "./fitting.ts";
import type { FindSettings, Kind, Report } from "./kind.ts";
import { eachStretchNear } from "./people/near-numbers.ts";
import { latinPattern } from "./people/patterns.ts";

const MONTH = String.raw`(?:j[aä]n|f[eé][bv]|m[aä]r|maa|mrt|a[pbv]r|ma[iyg]|mei|ju[nli]|giu|lug|a[ugo][gosû]|se[pt]|o[ckt]t|nov|d[eéi][cz]|ene|gen)\p{L}{0,7}\.?`;
const DAY = String.raw`[0-3]?\d(?:st|nd|rd|th|er|[.º°])?`;
const YEAR = String.raw`(?:(?:18|19|20)\d\d|['’]\d\d)`;
const DATE = [
  String.raw`\d{1,4} ?[./-] ?\d\d? ?[./-] ?\d{1,4}`,
  String.raw`${DAY}(?: (?:of |de )?|[/-])?${MONTH}(?:,? (?:del? )?${YEAR}|[/-]?\d{4}|[/-]\d\d)?`,
  `${MONTH} (?:(?:the )?${DAY}(?:,? ${YEAR})?|${YEAR})`,
  String.raw`(?:19|20)\d{6}|\d{4}(?:19|20)\d\d|\d\d \d\d (?:19|20)\d\d`,
].join("|");
const WHOLE_DATE = String.raw`(?<![\p{L}\d])(${DATE})(?![\p{L}\d])`;

const CUE = new RegExp(
  String.raw`\b(?:born|birth(?:day|date)?|d\.?o\.?b|b-?day|geb(?:oren|urtsdatum|urtstag|oortedatum|\.-?dat(?:um)?)?|verjaardag|` +
    String.raw`n[ée]e?(?=(?:\(e\))? (?:le|à|en) )|naissance|nacid[oa]|naci[oó]|nací|nacimiento|cumpleaños|f\. ?nac|nat[oa](?=(?:/a)? (?:il|l['’]|a |ad |in ))|nascita|compleanno)(?![a-z])|(?<=[ (])\*(?= ?\d\d?\.\d\d?\.\d{4})`,
  "gi",
);
/** A place or a name may stand between: "born in Leeds on". Another event may not. */
const DATE_AFTER = latinPattern(String.raw`\.?((?:[^\d.;!?\n]|\.(?! )){0,64}?)\n?${WHOLE_DATE}`, "iy");
const OTHER_EVENT = /\b(?:and|but|und|y|et|e|died|since|until|party|certificate|rate|weight)\b/i;
/** German and Dutch put the verb last: "am 4. März 1980 in Ulm geboren". */
const DATE_BEFORE_VERB = latinPattern(
  String.raw`(?<=\b(?:am|op) ${WHOLE_DATE}( (?:(?:in|te) [\p{L} -]{2,30} )?(?:is |ben |bent |werd |was )?))geb`,
  "iy",
);
/** "4 March 1980 as her date of birth". */
const DATE_BEFORE_NOUN = latinPattern(
  String.raw`(?<=${WHOLE_DATE}( (?:as|als|como|comme|come|is|ist|es|est|è) (?:\p{L}{2,5} )?(?:(?:date|fecha|data) (?:of|de|di) )?))(?:birth|geb(?:urts|oorte)|naissance|nacimiento|nascita)`,
  "iy",
);
const DIGITS = /\d+/g;
const YEAR_AFTER = /(?: in| en| nel| im Jahr|:)? ((?:19|20)\d\d)\b/y;

function reportBeside(text: string, cueStart: number, cueEnd: number, findsYears: boolean, report: Report): void {
  const before = matchAt(DATE_BEFORE_VERB, text, cueStart) ?? matchAt(DATE_BEFORE_NOUN, text, cueStart);
  const after = matchAt(DATE_AFTER, text, cueEnd);
  const date = after && !OTHER_EVENT.test(after[1]) ? after[2] : undefined;
  if (before) report(cueStart - before[2].length - before[1].length, cueStart - before[2].length);
  else if (date !== undefined)
    report(DATE_AFTER.lastIndex - date.length, DATE_AFTER.lastIndex - (date.endsWith(".") ? 1 : 0));
  else if (findsYears && matchAt(YEAR_AFTER, text, cueEnd)) report(YEAR_AFTER.lastIndex - 4, YEAR_AFTER.lastIndex);
}

function find(text: string, report: Report, _clues: number, { isThorough: findsYears }: FindSettings): void {
  eachStretchNear(DIGITS, text, (stretch, offset) => {
    eachMatch(CUE, stretch, ({ index }, end) => reportBeside(text, offset + index, offset + end, findsYears, report));
  });
}

/** A date of birth looks like any other date, so a key or a word must say what it is. */
export const birthdate: Kind = {
  name: "birthdate",
  keys: {
    certain:
      "birth(?:date|day)(?:time)?|dateofbirth|datebirth|dob|geburts(?:datum|tag)|date(?:de)?naissance|fecha(?:de)?nacimiento|data(?:di)?nascita|geboortedatum",
    possible: "born(?:on|at)?|birth|birthyear|yearofbirth",
    resembles: (text) => text.length <= 40 && /\d{4}|\d[./-]\d/.test(text),
    members: { certain: /^(?:year|month|day|date|value)$/ },
  },
  clues: CLUE.phrase,
  find,
  fits: (value) => /\d/.test(value.text) && !isIdentifier(value.text) && isData(value),
  extent: "phrase",
  // It is also the date of other events.
  spreads: () => false,
  showsPerson: "beside",
};
