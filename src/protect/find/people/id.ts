import { CLUE } from "../detectors/clues.ts";
import { type Detector, digitsOf, eachMatch, type Report } from "../detectors/detector.ts";
import { latinPattern, matchAt } from "./patterns.ts";

const MIN_DIGITS = 4;
const MIN_LENGTH = 6;
const NUMBER = String.raw`[ -]?(?:numbers?|no\b|nr\b|num\b|id\b|#|card|code)`;

/** What the documents and numbers are called, by language. */
const NAMES = [
  String.raw`passports?|driv(?:ers?|er['’]s|ing) licen[cs]e|(?:identity|identification|id|insurance|health|residence|green) card|(?:national|tax|taxpayer|government|state|voter|personal) (?:id\b|identi\w+)|national insurance|social insurance|(?:residence|work) permit|medical record|(?:licen[cs]e|number) plate|tax (?:reference|file)|medicare|medicaid|aadhaar`,
  String.raw`(?:licen[cs]e|tax|vat|ni|nhs|id|identity|identification|patient|chart|hospital|insurance|policy|member|membership|subscriber|employee|staff|student|visa|personal|citizen service|bank account)${NUMBER}`,
  String.raw`(?:reise)?pass(?:-?n(?:umme)?r|es)|reisepass|(?:personal)?ausweis|führerschein|steuer-?(?:id|n(?:umme)?r|identifikation)|steuerliche[nr]? id|identifikationsn|ust-?id|idnr|(?:sozial|kranken|renten)?versicher(?:ungs|ten)-?n(?:umme)?r|(?:sv|ahv|kv|patienten|fall|personal|matrikel)-?n(?:umme)?r|(?:patienten|kranken)akte|patienten-?id|aufenthaltstitel|gesundheitskarte|versichertenkarte`,
  String.raw`pasaporte|(?:carn[eé]t?|permiso|licencia) de conduc|(?:documento|c[eé]dula|carn[eé]t?)(?: nacional)? de identidad|c[eé]dula|identificaci[oó]n fiscal|seguridad social|historia(?:l)? (?:cl[ií]nic|m[eé]dic)|tarjeta sanitaria|n[uú]mero de (?:afiliaci|p[oó]liza|paciente|asegurad|identifica|historia)`,
  String.raw`passeport|permis de conduire|(?:carte|pi[eè]ce)(?: nationale)? d['’]identit|s[eé]curit[eé] sociale|s[eé]cu\b|carte vitale|(?:num[eé]ro|identifiant|n°) (?:fiscal|national|de permis|de patient|patient|d['’]assur|de tva|d['’]identi)|registre national|titre de s[eé]jour|dossier (?:m[eé]dical|patient)|permis n`,
  String.raw`passaporto|patente|carta d(?:['’]|i )identit|documento d(?:['’]|i )identit|codice fiscale|cod\. ?fisc|partita iva|p\. ?iva|tessera sanitaria|cartella clinica|permesso di soggiorno`,
  String.raw`paspoort|rijbewijs|burgerservicen|sofi-?n|identiteits(?:kaart|bewijs)|id-kaart|rijksregistern|(?:btw|polis|pati[eë]nt(?:en)?|verzekerden|document|personeels|zorgverzekerings|fiscaal )-?n(?:umme)?r|(?:medisch |pati[eë]nten)dossier|verblijfsvergunning`,
];
const CUE = new RegExp(String.raw`\b(?:${NAMES.join("|")})`, "gi");
/** In lower case some of these are words: "nie", "tin", "sin". */
const ABBREVIATION =
  /\b(?:MRN|NHS|NINO|TIN|EIN|UTR|SIN|TFN|PPSN?|NPI|DL|DNI|D\.N\.I|NIE|NIF|CURP|RFC(?= [A-Z]{4})|RUT|NUSS|NSS|NHC|NIR|CNI|IPP|AVS|AHV|KVNR|C\.F|CF|BSN|CPF|PESEL|dni|bsn|mrn)\b/g;

/** Groups of capitals and digits: "C03005988", "QQ 12 34 56 C", "1 85 05 78 006 084 36", "12/345/67890". */
const GROUP = String.raw`(?:[A-Za-z]{0,8}\d[A-Za-z\d]{0,20}|[A-Z]{1,6})(?![\p{L}\d'’])`;
const VALUE_AFTER = latinPattern(
  String.raw`((?:[^\d.;!?\n]|\.(?! \p{Lu}\p{Ll})){0,64}?\n?)(?<![\p{L}\d])((?:[A-Z]{1,6}[ -]){0,2}(?=[A-Za-z]{0,8}\d)${GROUP}(?:[ ./-]${GROUP}){0,8})`,
  "y",
);
/** What a number nearer to the value is of, if not of the document. */
const OTHER_NUMBER =
  /\b(?:order|invoice|ticket|case|ref|booking|flight|phone|tel|call|costs?|fee|error|version|port|bestell\p{L}*|auftrag\p{L}*|rechnung\p{L}*|pedido|factura|commande|facture|ordine|fattura|factuur\p{L}*)\b|[$€£]/iu;
const DATE_OR_AMOUNT =
  /^(?:\d{1,2}([./-])\d{1,2}\1(?:\d\d){1,2}|\d{4}-\d\d-\d\d(?:T.*)?|\d+\.\d\d|(?:19|20)\d\d[/-](?:19|20)?\d\d|\d\d\/\d{4})$/;
const LABEL_BEFORE_VALUE = /^(?:ID|NO|NR|NUMBER|IS|US|UK|EU|NHS|MRN|DNI|NIE|NIF|BSN|CF) /;

function resembles(text: string): boolean {
  return (
    text.length <= 40 &&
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
  if (number.length >= MIN_LENGTH && digitsOf(number).length >= MIN_DIGITS && resembles(number))
    report(end - number.length, end);
}

function find(text: string, report: Report): void {
  eachMatch(CUE, text, (_, end) => reportValueAfter(text, end, Number.POSITIVE_INFINITY, report));
  eachMatch(ABBREVIATION, text, ({ 0: cue }, end) => reportValueAfter(text, end, cue.length > 2 ? 40 : 8, report));
}

/** Passport, licence, tax, national and medical record numbers. They have too many forms to be known by their own. */
export const id: Detector = {
  kind: "id",
  keys: {
    certain:
      "(?:passport|driv(?:ers?|ing)licen[cs]e|idcard|identitycard|nationalidentity|nationalidentification|medicalrecord|nhs|medicare|medicaid|residencepermit)(?:number|num|no|nr|id)|mrn|(?:reisepass|pass|(?:personal)?ausweis|fuhrerschein|steuer|steueridentifikations|sozialversicherungs|versicherten|paspoort|rijbewijs|burgerservice|rijksregister|person)nummer|steuerid|codicefiscale|numero(?:de)?(?:pasaporte|passeport|passaporto|securitesociale)",
    possible:
      "passport|driv(?:ers?|ing)licen[cs]e|(?:licen[cs]e|dl|tax|vat|id|identity|identification|national|personal|patient|insurance|policy|visa)(?:number|num|no|nr)|(?:tax|taxpayer|national|government|vat|voter|insurance)id|taxcode|idcard|licen[cs]eplate|nino|tin|ein|utr|dni|nie|nif|curp|cpf|bsn|pesel|aadhaar|reisepass|pasaporte|passeport|passaporto|paspoort|rijbewijs|patente",
    resembles: (text) => text.length >= 5 && resembles(text),
    members: { possible: /^(?:number|num|no|id|value)$/ },
  },
  clues: CLUE.phrase,
  find(text, report) {
    if (/\d\D{0,3}\d\D{0,3}\d/.test(text)) find(text, report);
  },
};
