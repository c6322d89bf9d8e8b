import { CLUE } from "./clues.ts";
import { type Detector, digitsOf, eachMatch, leadIn, type Report } from "./detector.ts";
import { fitsNumberingPlan } from "./numbering-plans.ts";

const FEWEST = 7;
/** ITU-T E.164 §6. */
const MOST = 15;

const GAP = String.raw`[ \u00a0\u202f./‐-–-]`;
const GROUP = String.raw`(?:\d{1,18}(?!\d)|\(\+?\d{1,5}\))`;
const CANDIDATE = new RegExp(
  String.raw`(?<![A-Za-z\d]|\d[.-])(?:\+ ?)?${GROUP}(?:(?:${GAP}| [-/] |(?<=\))|(?=\())${GROUP}){0,8}`,
  "g",
);
const EXTENSION = /,? ?(?:x|ext\.?|extension) ?\d{1,6}(?![A-Za-z\d])/iy;
/** `(202) 555-0147` and `202-555-0147` are written like nothing else, so they need no context. */
const NORTH_AMERICAN =
  /(?<![A-Za-z\d/]|[A-Za-z\d][.-])(?:(?:00)?1[ .-]?)?(?:\([1-9]\d\d\) ?\d{3}[ .-]|[1-9]\d\d([.-])\d{3}\1)\d{4}(?![A-WYZa-wyz\d]|[.-]\d)/g;

const NOUN =
  "(?:tele|cell)?phones?|tel|mobile?|mob|cell|fax|hotline|landline|whatsapp|msisdn|t[eé]l[eé](?:fon[eo]?|phone)|telefoon|rufnummer|handy|m[oó]vil|celular|cellulare|телефон|тел";
const VERB = "(?:call|dial|ring|text|sms|messag|contact|reach|answer)(?:e?[sd]|e|ing|able)?";
const PLACE = "office|desk|home|work|direct|main|ph|contact";
const FILLER = "me|us|him|her|them|you|back|is|was|my|our|new|number|no|nr|nummer|num[eé]ro|at|on|to|via|from";
const BETWEEN = String.raw`[\s.:#=_"'()>-]{0,6}`;
const LABEL = new RegExp(
  String.raw`(?:(?<!\p{L})(?:${NOUN})(?:${BETWEEN}(?:${FILLER}|\d(?=:))){0,4}|电话|電話|手机|전화|(?<!\p{L})(?:my|his|her|our|contact) number(?: is)?)${BETWEEN}：?$`,
  "iu",
);
/** These also stand before ids and counts, so the number must be written in groups or be addressed to someone. */
const WEAK_LABEL = new RegExp(
  String.raw`\b(?:${VERB}(?: \p{L}{1,12}){0,3}? (?:at|on|to|from)|${VERB}|(?:${PLACE}) ?:)${BETWEEN}$`,
  "iu",
);
const ADDRESSED = new RegExp(String.raw`\b${VERB} (?:me|us|him|her|them)(?: (?:${FILLER})){0,3}${BETWEEN}$`, "i");
const LABEL_AFTER = new RegExp(String.raw`^[ (-]{1,3}(?:${NOUN}|office|home|work)(?! ?\p{L})`, "iu");
/** A date, a decimal or an IP address. */
const OTHER_NUMBER =
  /^(?:(?:19|20)\d\d([./-])[01]?\d\1[0-3]?\d(?: |$)|[0-3]?\d([./-])[0-3]?\d\2(?:19|20)\d\d(?: |$)|\+?\d+\.\d+$|\d{1,3}(?:\.\d{1,3}){3}$)/;

const countDigits = (text: string): number => digitsOf(text).length;

/** The longest start of a candidate that is an international number: a count or a date may follow it. */
function international(candidate: string): string | undefined {
  // The form of domain registrations, +1.2025550147, is also that of a coordinate, which has fewer digits.
  if (/^\+\d+\.\d{1,8}$/.test(candidate) || !/^(?:\(?\+|00[1-9]\d{0,2}[ -])/.test(candidate)) return undefined;
  for (let number = candidate; ; number = number.replace(/\D+\d+\)?$/, "")) {
    const digits = digitsOf(number).replace(/^00/, "");
    if (digits.length <= FEWEST) return undefined;
    if (fitsNumberingPlan(digits)) return number;
  }
}

function hasContext(text: string, start: number, number: string): boolean {
  const before = leadIn(text, start);
  if (LABEL.test(before) || ADDRESSED.test(before)) return true;
  if (!/\D/.test(number)) return false;
  const end = start + number.length;
  return WEAK_LABEL.test(before) || LABEL_AFTER.test(text.slice(end, end + 16));
}

function find(text: string, report: Report): void {
  const reportWithExtension = (start: number, end: number): void => {
    EXTENSION.lastIndex = end;
    if (EXTENSION.test(text)) report(start, EXTENSION.lastIndex);
    else if (!/[A-Za-z]/.test(text.charAt(end))) report(start, end);
  };
  eachMatch(CANDIDATE, text, ({ 0: candidate, index }, end) => {
    if (candidate.length < FEWEST || countDigits(candidate) < FEWEST) return;
    const number = international(candidate);
    if (number !== undefined) reportWithExtension(index, index + number.length);
    if (number === candidate || OTHER_NUMBER.test(candidate) || !hasContext(text, index, candidate)) return;
    // Too many digits for one number, but in groups, are two numbers.
    if (countDigits(candidate) <= MOST || /\D/.test(candidate)) reportWithExtension(index, end);
  });
  eachMatch(NORTH_AMERICAN, text, ({ index }, end) => reportWithExtension(index, end));
}

export const phone: Detector = {
  kind: "phone",
  keys: {
    certain:
      "(?:tele|cell|mobile|home|work|contact|user)?phone(?:number|num|no|home|work|e)?|(?:mobile|cell|tel|fax|contact)(?:number|num|no)|msisdn|telefon[eo]?|telefonnummer",
    possible: "mobile|cell|tel|fax|landline|whatsapp|sms|callerid",
    resembles: (text) =>
      /^[+(\d][\d ()./+-]{6,24}$/.test(text) && countDigits(text) >= FEWEST && !OTHER_NUMBER.test(text),
    except: /(?:^| )i phones?$/,
    members: { possible: /^(?:(?:national)?number|value|primary|home|work|office|main|national|international|e)$/ },
  },
  clues: CLUE.digits,
  find,
};
