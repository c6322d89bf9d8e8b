import { CLUE } from "../../text/clues.ts";
import { countDigits, digitsOf, eachMatch, fitsAt } from "../../text/patterns.ts";
import { isNumberLike } from "./fitting.ts";
import type { FindSettings, Kind, Report } from "./kind.ts";
import { internationalParts, phoneForm } from "./normal-forms.ts";
import { hasPhoneCue, isAlternative, type Leads } from "./phone/cues.ts";
import { fitsNumberingPlan } from "./phone/numbering-plans.ts";
import { digitForms } from "./spreading.ts";

const MIN_DIGITS = 7;
/** ITU-T E.164 §6. */
const MAX_DIGITS = 15;
const CUE_REACH_CHARS = 64;

const GAP = "[ ./-]";
const GROUP = String.raw`(?:\d{1,18}(?!\d)|\(\+?\d{1,5}\))`;
/** Spares the many short numbers of a log any further look. */
const ENOUGH_DIGITS = String.raw`(?=(?:[ ()./+-]{0,6}\d){${MIN_DIGITS}})`;
const CANDIDATE = new RegExp(
  String.raw`(?=[\d(+])(?<![A-Za-z\d]|\d[.-])${ENOUGH_DIGITS}(?:\+ ?)?${GROUP}(?:(?:${GAP}| [-/] |(?<=\))|(?=\())${GROUP}){0,8}`,
  "g",
);
const EXTENSION = /,? ?(?:x|ext\.?|extension) ?\d{1,6}(?![A-Za-z\d])/iy;
/** `(202) 555-0147` and `202-555-0147` are written like nothing else, so they need no context. */
const NORTH_AMERICAN =
  /(?<![A-Za-z\d/]|[A-Za-z\d][.-])(?:(?:00)?1[ .-]?)?(?:\([1-9]\d\d\) ?\d{3}[ .-]|[1-9]\d\d([.-])\d{3}\1)\d{4}(?![A-WYZa-wyz\d]|[.-]\d)/g;

/** A date, a decimal, an IP address or an object identifier. */
const OTHER_NUMBER =
  /^(?:(?:19|20)\d\d([./-])[01]?\d\1[0-3]?\d(?: |$)|[0-3]?\d([./-])[0-3]?\d\2(?:19|20)\d\d(?: |$)|\+?\d+\.\d+$|\d{1,3}(?:\.\d{1,3}){3}$|[12]\.\d\.)/;

/** The start of a name that goes on with digits, or of a standard's: `css-text-3-20210422`, `CVE-2026-9358`. */
const IN_NAME = /(?<=(?:[/.\w]-[A-Za-z]+|[/.][A-Za-z]+|\b(?!TEL|FAX|PH)[A-Z]{2,5})-|\b(?:RFC|ISO) )/y;

/** The longest start of a candidate that is an international number: a count or a date may follow it. */
function international(candidate: string): string | undefined {
  // The form of domain registrations, +1.2025550147, is also that of a coordinate, which has fewer digits.
  if (!/^(?:\(?\+|00[1-9]\d{0,2}[ -])/.test(candidate) || /^\+\d+\.\d{1,8}$/.test(candidate)) return undefined;
  for (let number = candidate; ; number = number.replace(/\D+\d+\)?$/, "")) {
    const digits = digitsOf(number).replace(/^00/, "");
    if (digits.length <= MIN_DIGITS) return undefined;
    if (fitsNumberingPlan(digits)) return number;
  }
}

function find(text: string, report: Report, _clues: number, { words }: FindSettings): void {
  let leads: Leads | undefined;
  let lastEnd = Number.NEGATIVE_INFINITY;
  const reportWithExtension = (start: number, end: number): void => {
    lastEnd = end;
    if (fitsAt(EXTENSION, text, end)) report(start, EXTENSION.lastIndex);
    else if (!/[A-Za-z]/.test(text.charAt(end))) report(start, end);
  };
  eachMatch(CANDIDATE, text, ({ 0: candidate, index }, end) => {
    if (candidate.length < MIN_DIGITS || countDigits(candidate) < MIN_DIGITS) return;
    const number = international(candidate);
    if (number !== undefined) reportWithExtension(index, index + number.length);
    if (number === candidate || OTHER_NUMBER.test(candidate)) return;
    const before = text.slice(Math.max(0, index - CUE_REACH_CHARS), index);
    if (fitsAt(IN_NAME, before, before.length)) return;
    const isAnother = index - lastEnd < 12 && isAlternative(text.slice(lastEnd, index), candidate, words);
    leads ??= new Map();
    if (!isAnother && !hasPhoneCue(before, candidate, text.slice(end, end + CUE_REACH_CHARS), words, leads)) return;
    // Too many digits for one number, but in groups, are two numbers.
    if (countDigits(candidate) <= MAX_DIGITS || /\D/.test(candidate)) reportWithExtension(index, end);
  });
  eachMatch(NORTH_AMERICAN, text, ({ index }, end) => reportWithExtension(index, end));
}

/** Within its country, a number is written without the country's code. */
function partsOf(number: string): string[] {
  const national = /^\+\d{1,3}[ .-]([\d ()+./-]{9,})$/.exec(number)?.[1];
  return [...digitForms(number), ...(national ? [national, ...digitForms(national)] : [])];
}

export const phone: Kind = {
  name: "phone",
  keys: {
    certain:
      "(?:tele|cell|mobile|home|work|contact|user)?phone(?:number|num|no|home|work)?|(?:mobile|cell|tel|fax|contact)(?:number|num|no)|msisdn",
    possible: "mobile|cell|tel|fax|landline|whatsapp|sms|callerid|gsm",
    resembles: (text) =>
      /^[+(\d][\d ()./+-]{6,24}$/.test(text) && countDigits(text) >= MIN_DIGITS && !OTHER_NUMBER.test(text),
    except: /(?:^| )i phones?$/,
    members: { possible: /^(?:(?:national)?number|value|primary|home|work|office|main|national|international|e)$/ },
  },
  normalForm: phoneForm,
  hint: (number) => internationalParts(number)?.[0].replace(/^/, "+"),
  fits: isNumberLike,
  spreads: () => true,
  partsOf,
  showsPerson: "beside",
  isLong: true,
  clues: CLUE.digits,
  find,
};
