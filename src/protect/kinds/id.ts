import { CLUE } from "../../text/clues.ts";
import { digitsOf, matchAt } from "../../text/patterns.ts";
import { anyOf } from "../languages/patterns.ts";
import { derived, type Words } from "../languages/words.ts";
import { isNumberLike } from "./fitting.ts";
import type { FindSettings, Kind, Report } from "./kind.ts";
import { plainForm } from "./normal-forms.ts";
import { isOtherNumber } from "./other-numbers.ts";
import { eachIdCue } from "./people/id-cues.ts";
import { latinPattern } from "./people/patterns.ts";

const MIN_DIGITS = 4;
const MIN_LENGTH = 6;
const MAX_LENGTH = 40;
const FOUR_DIGITS = /\d(?:\D{0,8}\d){3}/;

/** Groups of capitals and digits: "C03005988", "QQ 12 34 56 C", "1 85 05 78 006 084 36", "12/345/67890". */
const GROUP = String.raw`(?:[A-Za-z]{0,8}\d[A-Za-z\d]{0,20}|[A-Z]{1,6})(?![\p{L}\d'’])`;
const GAP = String.raw`(?:[^\d.;!?。\n]|\.(?! \p{Lu}\p{Ll})|;(?= \p{Ll})){0,88}?\n?`;

const valueForms = derived(({ numbers, grammar }) => {
  const separator = `(?:[ ./-]| ${anyOf(numbers.afterSeries)} ?)`;
  const value = String.raw`(?:[A-Z]{1,6}[ -]){0,2}(?=[A-Za-z]{0,8}\d)${GROUP}(?:${separator}${GROUP}){0,8}`;
  const link = anyOf(grammar.copulas, grammar.as);
  return {
    after: latinPattern(String.raw`(${GAP})(?<![\p{L}\d])(${value})`, "y"),
    afterSeries: new RegExp(` ${anyOf(numbers.afterSeries)} ?`, "g"),
    /** "X1234567 is my passport number". */
    before: latinPattern(String.raw`(?<=(?<![\w-])([A-Z\d][A-Z\d-]{5,24})( ${link} (?:\p{Ll}{2,6} ){0,3}))`, "y"),
  };
});
/** What a number nearer to the value is of in a program or a log, if not of the document. */
const OTHER_NUMBER =
  /\b(?:phone|tel|call|costs?|fee|error|version|port|job|batch|(?:request|trace|session|transaction)(?:[_-]?id)?)\b|[$€£]/i;
const DATE_OR_AMOUNT =
  /^(?:\d{1,2}([./-])\d{1,2}\1(?:\d\d){1,2}|\d{4}-\d\d-\d\d(?:T.*)?|\d+\.\d\d|(?:19|20)\d\d[/-](?:19|20)?\d\d|\d\d\/\d{4})$/;
const VERSION_OR_STANDARD = /^(?:v\d+(?:\.\d+)+|(?:ISO|IEC|DIN|RFC) ?\d{3,5})$/;
const labelBeforeValue = derived(
  ({ numbers }) => new RegExp(`^(?:ID|NO|NR|NUMBER|IS|US|UK|EU|${anyOf(numbers.abbreviations)}) `),
);

function resembles(text: string): boolean {
  return (
    text.length <= MAX_LENGTH &&
    digitsOf(text).length >= 3 &&
    /^[A-Za-z\d][A-Za-z\d ./-]+$/.test(text) &&
    !DATE_OR_AMOUNT.test(text)
  );
}

function reportValueAfter(text: string, cueEnd: number, maxGapLength: number, words: Words, report: Report): void {
  const { after, afterSeries } = valueForms(words);
  const match = matchAt(after, text, cueEnd);
  if (!match || match[1].length > maxGapLength || OTHER_NUMBER.test(match[1]) || isOtherNumber(match[1], words)) return;
  // A word in capitals after a space is the sentence going on, but for a check letter or two.
  const value = match[2].replace(/(?: [A-Z]{3,}| I(?= |$))(?!.*\d).*$/, "");
  const number = value.replace(labelBeforeValue(words), "");
  const end = cueEnd + match[1].length + value.length;
  if (VERSION_OR_STANDARD.test(number)) return;
  if (
    number.length >= MIN_LENGTH &&
    digitsOf(number).length >= MIN_DIGITS &&
    resembles(number.replace(afterSeries, " "))
  )
    report(end - number.length, end);
}

function find(text: string, report: Report, _clues: number, { words }: FindSettings): void {
  const reportValue = (start: number, end: number, maxGapLength: number): void => {
    const [, value = "", gap = ""] = matchAt(valueForms(words).before, text, start) ?? [];
    if (resembles(value)) report(start - gap.length - value.length, start - gap.length);
    reportValueAfter(text, end, maxGapLength, words, report);
  };
  if (FOUR_DIGITS.test(text)) eachIdCue(text, words, reportValue);
}

/** Passport, licence, tax, national and medical record numbers. They have too many forms to be known by their own. */
export const id: Kind = {
  name: "id",
  keys: {
    certain:
      "(?:passport|driv(?:ers?|ing)licen[cs]e|idcard|identitycard|nationalidentity|nationalidentification|medicalrecord|nhs|medicare|medicaid|residencepermit)(?:number|num|no|nr|id)|mrn",
    possible:
      "passport|driv(?:ers?|ing)licen[cs]e|(?:licen[cs]e|dl|tax|vat|id|identity|identification|national|personal|patient|insurance|policy|visa)(?:number|num|no|nr)|(?:tax|taxpayer|national|government|vat|voter|insurance)id|taxcode|idcard|licen[cs]eplate|nino|tin|ein|utr|aadhaar",
    resembles: (text) => text.length >= 5 && resembles(text),
    plainlyResembles: (text) => /^(?:\d{11,}|(?=.{9})\d+(?:[ ./-][\dX]+)+)$/.test(text) && resembles(text),
    members: { possible: /^(?:number|num|no|id|value)$/ },
  },
  // Its dashes and its letter case may tell two apart.
  normalForm: (number) => plainForm(number).replaceAll(" ", ""),
  fits: isNumberLike,
  spreads: () => true,
  showsPerson: "beside",
  clues: CLUE.phrase,
  find,
};
