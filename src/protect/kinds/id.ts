import { CLUE } from "../../text/clues.ts";
import { digitsOf, eachMatch, matchAt } from "../../text/patterns.ts";
import { isNumberLike } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { ID_ABBREVIATIONS, ID_NAMES } from "./people/id-names.ts";
import { eachStretchNear } from "./people/near-numbers.ts";
import { latinPattern } from "./people/patterns.ts";

const MIN_DIGITS = 4;
const MIN_LENGTH = 6;
const MAX_LENGTH = 40;
const CUE = new RegExp(String.raw`\b(?:${ID_NAMES})`, "gi");
const ABBREVIATION = new RegExp(String.raw`\b(?:${ID_ABBREVIATIONS})\b`, "g");
const FOUR_DIGITS = /\d(?:\D{0,8}\d){3,}/g;

/** Groups of capitals and digits: "C03005988", "QQ 12 34 56 C", "1 85 05 78 006 084 36", "12/345/67890". */
const GROUP = String.raw`(?:[A-Za-z]{0,8}\d[A-Za-z\d]{0,20}|[A-Z]{1,6})(?![\p{L}\d'’])`;
const VALUE_AFTER = latinPattern(
  String.raw`((?:[^\d.;!?\n]|\.(?! \p{Lu}\p{Ll})|;(?= \p{Ll})){0,88}?\n?)(?<![\p{L}\d])((?:[A-Z]{1,6}[ -]){0,2}(?=[A-Za-z]{0,8}\d)${GROUP}(?:[ ./-]${GROUP}){0,8})`,
  "y",
);
/** "X1234567 is my passport number". */
const VALUE_BEFORE =
  /(?<=(?<![\w-])([A-Z\d][A-Z\d-]{5,24})( (?:is|ist|es|est|è|as|als|como|comme|come) (?:[a-z]{2,5} ){0,2}(?:n[uú]m[eé]ro d[ei] )?))/y;
/** What a number nearer to the value is of, if not of the document. */
const OTHER_NUMBER =
  /\b(?:order|invoice|ticket|case|ref|booking|flight|phone|tel|call|costs?|fee|error|version|port|job|batch|(?:request|trace|session|transaction)(?:[_-]?id)?|bestell\p{L}*|auftrag\p{L}*|rechnung\p{L}*|pedido|factura|commande|facture|ordine|fattura|factuur\p{L}*)\b|[$€£]/iu;
const DATE_OR_AMOUNT =
  /^(?:\d{1,2}([./-])\d{1,2}\1(?:\d\d){1,2}|\d{4}-\d\d-\d\d(?:T.*)?|\d+\.\d\d|(?:19|20)\d\d[/-](?:19|20)?\d\d|\d\d\/\d{4})$/;
const VERSION_OR_STANDARD = /^(?:v\d+(?:\.\d+)+|(?:ISO|IEC|DIN|RFC) ?\d{3,5})$/;
const LABEL_BEFORE_VALUE = /^(?:ID|NO|NR|NUMBER|IS|US|UK|EU|NHS|MRN|DNI|NIE|NIF|BSN|CF) /;

function resembles(text: string): boolean {
  return (
    text.length <= MAX_LENGTH &&
    digitsOf(text).length >= 3 &&
    /^[A-Za-z\d][A-Za-z\d ./-]+$/.test(text) &&
    !DATE_OR_AMOUNT.test(text)
  );
}

function reportValueAfter(text: string, cueEnd: number, maxGapLength: number, report: Report): void {
  const match = matchAt(VALUE_AFTER, text, cueEnd);
  if (!match || match[1].length > maxGapLength || OTHER_NUMBER.test(match[1])) return;
  // A word in capitals after a space is the sentence going on, but for a check letter or two.
  const value = match[2].replace(/(?: [A-Z]{3,}| I(?= |$))(?!.*\d).*$/, "");
  const number = value.replace(LABEL_BEFORE_VALUE, "");
  const end = cueEnd + match[1].length + value.length;
  if (VERSION_OR_STANDARD.test(number)) return;
  if (number.length >= MIN_LENGTH && digitsOf(number).length >= MIN_DIGITS && resembles(number))
    report(end - number.length, end);
}

function find(text: string, report: Report): void {
  const reportValue = (start: number, end: number, maxGapLength: number): void => {
    const [, value = "", gap = ""] = matchAt(VALUE_BEFORE, text, start) ?? [];
    if (resembles(value)) report(start - gap.length - value.length, start - gap.length);
    reportValueAfter(text, end, maxGapLength, report);
  };
  eachStretchNear(FOUR_DIGITS, text, (stretch, offset) => {
    eachMatch(CUE, stretch, ({ index }, end) => reportValue(offset + index, offset + end, Number.POSITIVE_INFINITY));
    // Two letters mean many things, so their number must follow at once.
    eachMatch(ABBREVIATION, stretch, ({ 0: cue, index }, end) =>
      reportValue(offset + index, offset + end, cue.length > 2 ? 40 : 8),
    );
  });
}

/** Passport, licence, tax, national and medical record numbers. They have too many forms to be known by their own. */
export const id: Kind = {
  name: "id",
  keys: {
    certain:
      "(?:passport|driv(?:ers?|ing)licen[cs]e|idcard|identitycard|nationalidentity|nationalidentification|medicalrecord|nhs|medicare|medicaid|residencepermit)(?:number|num|no|nr|id)|mrn|(?:reisepass|pass|(?:personal)?ausweis|fuhrerschein|steuer|steueridentifikations|sozialversicherungs|versicherten|paspoort|rijbewijs|burgerservice|rijksregister|person)nummer|steuerid|codicefiscale|numero(?:de)?(?:pasaporte|passeport|passaporto|securitesociale)",
    possible:
      "passport|driv(?:ers?|ing)licen[cs]e|(?:licen[cs]e|dl|tax|vat|id|identity|identification|national|personal|patient|insurance|policy|visa)(?:number|num|no|nr)|(?:tax|taxpayer|national|government|vat|voter|insurance)id|taxcode|idcard|licen[cs]eplate|nino|tin|ein|utr|dni|nie|nif|curp|cpf|bsn|pesel|aadhaar|reisepass|pasaporte|passeport|passaporto|paspoort|rijbewijs|patente",
    resembles: (text) => text.length >= 5 && resembles(text),
    members: { possible: /^(?:number|num|no|id|value)$/ },
  },
  fits: isNumberLike,
  spreads: () => true,
  showsPerson: "beside",
  clues: CLUE.phrase,
  find,
};
