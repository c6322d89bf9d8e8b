import { anyOf, capitalized, inAnyCase } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { latinPattern } from "./patterns.ts";

type AddressLists = Words["addresses"];
type Piece = "word" | "link" | "streetName" | "numberSign" | "town" | "district";

/** The postal codes of the states and provinces of the United States, Canada and Australia. */
const STATES =
  "A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|P[AR]|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]|D\\.C\\.|AB|BC|MB|N[BLS]|ON|QC|SK|NSW|VIC|QLD";
const IRISH_COUNTIES =
  "Antrim|Armagh|Carlow|Cavan|Clare|Cork|Derry|Donegal|Down|Dublin|Durham|Fermanagh|Galway|Kerry|Kildare|Kilkenny|Laois|Leitrim|Limerick|Longford|Louth|Mayo|Meath|Monaghan|Offaly|Roscommon|Sligo|Tipperary|Tyrone|Waterford|Westmeath|Wexford|Wicklow";

const START = String.raw`(?<![\p{L}\p{N}])`;
const END = String.raw`(?![\p{L}\p{N}])`;
const ANY_WORD = String.raw`[\p{L}'’-]{2,20}`;
const ORDINAL = String.raw`\d{1,3}(?:st|nd|rd|th|ST|ND|RD|TH)`;
const DIRECTION = String.raw`(?:[NS][EW]|[NSEW]|[NS]\.[EW]|North|South|East|West|Northeast|Northwest|Southeast|Southwest)${END}`;

/** The dot of an abbreviation, and not the end of a sentence. */
const DOT = String.raw`(?:(?<!\p{L}{5})\.)?`;
const BREAK = String.raw`(?:,? {0,2}\r?\n[ \t>]{0,8}|, {0,2}| [-–·|] | {1,2})`;
const REGION = String.raw`(?: \(\p{Lu}[\p{L} .-]{1,30}\))`;
const LETTER_POSTCODE = String.raw`(?:[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]\d[\dW] ?[A-Z][A-Z\d]{3})`;
const ZIP = String.raw`\d{5}(?:-\d{4})?`;
const EUROPEAN_POSTCODE = String.raw`(?:(?:CP|C\.P\.|CAP) |[A-Z]{1,2}-)?(?:\d{4} ?[A-Z]{2}(?!\p{L})|\d{4}-\d{3}|\d\d-\d{3}|\d{3} \d\d|\d{4,5})`;

const sticky = (source: string): RegExp => latinPattern(source, "y");
const anyCapitalized = (list: readonly string[]): string => anyOf(list.map(capitalized));

/** Quick tests, which spare most numbers the forms below. */
export const streetSigns = derived(({ addresses: lists }) => {
  const types = [lists.typesLast, lists.weakTypesLast, lists.typesAfterNumber, lists.typesFirst, lists.boxes];
  const endings = anyOf(lists.endings, lists.weakEndings);
  const afterNumber = `(?: ?${anyOf(lists.numberSuffixes)})?,? ${anyOf(lists.typesAfterNumber, lists.streetsAfterNumber)} `;
  const casualLast = String.raw`(?: \S+){1,2} ${anyOf(lists.casualTypesLast, lists.weakCasualTypesLast)}\b`;
  const afterEnding = String.raw`(?:${endings}|${anyOf(lists.boxes)}|km\.?),? ?(?:n\S{0,5} ?)?`;
  const casualFirst = String.raw`${anyOf(lists.casualTypesFirst)}(?: \S+){1,3} `;
  return {
    /** A word for a street. Few numbers have one near them. */
    word: new RegExp(
      String.raw`(?:^|[^a-z])${anyOf(...types, lists.weakStreetOpenings)}(?:(?![a-z])|(?<=[./]))|${endings},? ?(?:${anyOf(lists.numberSigns)}\.? ?)?\d`,
      "i",
    ),
    /** Fits at the end of a number that has no capital beside it, if it still may have a street. */
    inLowerCase: new RegExp(
      String.raw`${afterNumber}|${casualLast}|(?<=(?:${afterEnding}|${casualFirst})\d\S{0,9})`,
      "y",
    ),
  };
});

/** The pieces of expressions that several forms share. */
function piecesOf(lists: AddressLists): Record<Piece, string> {
  // A capitalized word, with the dot of a short abbreviation: "Saint-Denis", "d'Ivry", "St.", "J.F.".
  const dot = String.raw`\.(?<=\b(?:[A-Z]|${anyCapitalized(lists.shortTitles)})\.)`;
  const word = String.raw`(?:[a-z]{0,4}['’](?:[st][ -])?)?\p{Lu}(?:[\p{L}\p{M}'’-]|${dot}){0,40}`;
  const link = `(?:${anyOf(lists.links)} )`;
  // The "8 Mai 1945" of a street that is named after a date.
  const date = String.raw`\d{1,2}${anyOf(lists.ordinals)}? ${link}?\p{L}{3,10}(?: 1[89]\d\d)?`;
  const townLink = String.raw`(?:${anyOf(lists.townLinks)} |(?:[a-z]\. ?){1,2})`;
  const named = `(?: ${anyOf(lists.districts)})?`;
  const numbered = String.raw`\d\d?(?:${anyOf(lists.ordinals)}|W)${named}${END}`;
  return {
    word,
    link,
    streetName: `${link}{0,2}(?:${word}|${date})(?: ${link}{0,2}(?:${anyOf(lists.innerLinks)} )?${word}){0,4}`,
    numberSign: String.raw`(?:${inAnyCase(lists.numberSigns)}\.? ?[º°]? ?|#)`,
    town: `${word}(?: ${townLink}?${word}){0,3}`,
    // "Dublin 8", "Paris 9e", "Lyon Cedex 03".
    district: String.raw`${named}(?: ${numbered}|(?<=${inAnyCase(lists.districts)}|Dublin) \d\d?${END}| \d\d?(?=[,;\n]|\.(?!\d)|$))?`,
  };
}

/** Each is tried at one place: at the start of a house number, at its end, or at the end of what has been found. */
export const addressForms = derived(({ addresses: lists }) => {
  const { word, link, streetName, numberSign, town, district } = piecesOf(lists);
  const near = anyOf(lists.beforeTown);
  const suffix = anyOf(lists.numberSuffixes);
  /** Fits at the start of a house number, and captures the street before it. */
  const streetBefore = (street: string): RegExp => sticky(`(?<=${START}(${street})(?:,? |(?<=r\\.))${numberSign}?)`);
  const unit = String.raw`(?:${inAnyCase(lists.units)}\.? ?#? ?|# ?)(?:[A-Z]?-?\d{1,5}[ºª°]?(?:[ -]?[A-Z])?|[A-Z]|${anyOf(lists.floors)})`;
  const floor = String.raw`\d{1,2}(?:\.?[ºª°o]|\.|${anyOf(lists.ordinals)}) ?(?:${inAnyCase(lists.units)}|\d?[A-Z]|\dª)?(?<!\d\.| )`;
  const englishName = String.raw`(?:${DIRECTION}\.? )?(?:(?:${word}|${ORDINAL}|of|the) ){1,5}`;
  const adjective = anyCapitalized(lists.streetAdjectives);
  const compound = (endings: readonly string[]): string =>
    `(?:(?:${adjective}|${word} ${anyOf(lists.nameLinks)}) )?` +
    String.raw`(?:${adjective}(?<=\.)-)?\p{Lu}[\p{L}-]{1,40}${inAnyCase(endings)}|(?:${word} )?${word} (?=\p{Lu})${inAnyCase(endings)}`;
  return {
    sureStreetsAfter: [
      sticky(String.raw`,? ${englishName}(?=\p{Lu})${inAnyCase(lists.typesLast)}${END}(?:\.?,? ${DIRECTION})?`),
      sticky(
        String.raw` (?:${DIRECTION}\.? \d{2,5} ${DIRECTION}|(?:${DIRECTION}\.? )?(?:Broadway|(?:Avenue|(?:State |US |U\.S\. )?(?:Highway|Hwy|Route)|County (?:Road|Rd)) (?:[A-Z]|\d{1,4}|of the ${word})(?: ${DIRECTION})?))${END}`,
      ),
      sticky(
        `(?: ?${suffix})?,? (?:${inAnyCase(lists.streetsAfterNumber)}|${inAnyCase(lists.typesAfterNumber)} ${streetName})`,
      ),
    ],
    /** In lower case, as people type in a hurry. */
    casualStreetAfter: sticky(
      ` (?:((?:(?:${ANY_WORD}|${ORDINAL}) ){1,2})${inAnyCase(lists.casualTypesLast)}|(?:${suffix} )?${anyOf(lists.casualTypesAfterNumber)} ${link}{0,2}${ANY_WORD}(?:(?: ${ANY_WORD}){1,3}(?=,? \\d{5}))?)${END}`,
    ),
    weakStreetAfter: sticky(
      String.raw` (?:${englishName}(?=\p{Lu})${inAnyCase(lists.weakTypesLast)}(?: ${DIRECTION})?|The ${word}(?=,)|${ANY_WORD} ${anyOf(lists.weakCasualTypesLast)})${END}`,
    ),
    anyStreetAfter: sticky(String.raw`,? (?:${DIRECTION}\.? )?(?:${word}|${ORDINAL})(?: ${link}{0,2}${word}){0,3}`),
    southernStreetBefore: streetBefore(
      `(${inAnyCase(lists.typesFirst)})(?: |(?<=[/.]))${streetName}(?:,? km.?| 19dd)?|${inAnyCase(lists.streetsFirst)}`,
    ),
    northernStreetBefore: streetBefore(
      String.raw`${compound(lists.endings)}|${anyCapitalized(lists.streetOpenings)} (?:\d\d?\. )?${word}|${anyCapitalized(lists.typesBeforeYear)} 19\d\d`,
    ),
    weakStreetBefore: streetBefore(
      String.raw`${anyCapitalized(lists.weakStreetOpenings)} ${word}(?: ${word})?|${compound(lists.weakEndings)}|\p{Ll}{3,30}${inAnyCase(lists.endings, lists.weakEndings)}|${anyOf(lists.casualTypesFirst)}(?: ${ANY_WORD}){1,3}`,
    ),
    anyStreetBefore: streetBefore(`${word}(?: ${link}{0,2}${word}){0,2}`),
    box: sticky(`(?<=${START}((?:${inAnyCase(lists.boxes)}|PO Box) ${numberSign}?))`),
    /** The rest of "Postfach 10 12 45". */
    boxNumber: sticky(String.raw`(?: \d\d){1,2}${END}`),
    /** As in "60311 Frankfurt, Zeil 106" and "Bergamo, in via Roma 12". */
    townBefore: sticky(`(?<=${START}((${EUROPEAN_POSTCODE} )?(${town})${REGION}?(?:, (?:in )?| in )))`),
    unit: sticky(
      String.raw`${DOT}(?:${BREAK}|/)(?:${unit}|${floor}|(?:Ground|First|Second|Third|Top) [Ff]loor|\d{1,2}[A-D]|${inAnyCase(lists.sides)})${END}`,
    ),
    /** A town with its postcode or its state, which nothing but an address has. */
    sureTowns: [
      sticky(
        String.raw`${DOT}(?:${BREAK}| in )(?:(?:Co\. )?${town}(?: \d\d?W?)?${REGION}?${BREAK}){1,4}(?:(?:${STATES})(?!(?<=CO)\. [A-Z]{4})(?:${BREAK}(?:${ZIP}|${LETTER_POSTCODE}|\d{4}))?|${LETTER_POSTCODE}|${ZIP})${END}`,
      ),
      sticky(`${DOT}(?:,? ${near} |${BREAK})${EUROPEAN_POSTCODE},? {1,2}(?:[-–] )?${town}${district}${REGION}?`),
      sticky(String.raw`${DOT}${BREAK}(?:${LETTER_POSTCODE}|\d{4} ?[A-Z]{2})${END}`),
    ],
    /** Whatever short thing stands between a street and its town: a floor, a building, a district. */
    detail: sticky(
      String.raw`${DOT}(?:(?:,? {0,2}\r?\n[ \t]{0,8}|, )(?:c/o |[\p{Lu}\d])(?:[\p{L}\d º°ª/'’-]|\.(?<!\p{L}{5}\.)){1,32}| (?:n\.|km|#) ?[\d-]{1,7}|${REGION})(?=[,\r\n ])`,
    ),
    casualTown: sticky(
      String.raw`(?:,? ${near} |,? )(?:(?:\d{5}|\d{4} ?[a-z]{2}) \p{Ll}{3,20}|(?:\p{Ll}{3,20},? ){1,2}(?:[a-z]{1,2}\d\d? ?\d[a-z]{2}|[a-z]{2} \d{5}))${END}`,
    ),
    military:
      /\b(?:(?:PSC|CMR|Unit) \d{1,5},? Box \d{1,5}|US[NSC][A-Z]{0,2}(?: [A-Z][\w.]{1,20}){1,3}),?\s{1,4}[ADF]PO,? A[AEP],? \d{5}(?:-\d{4})?/g,
    bareTown: sticky(
      String.raw`(?:(?:\.?, (?:${anyOf(lists.beforeTownAfterComma)} )?|\.? ${near} |,? {0,2}\r?\n(?!\S+:))(${town})|(?:, | ${near} | )(\p{Ll}{3,20}))${district}`,
    ),
    /** A wider town, a county or a province. */
    region: sticky(String.raw`(?:, |,? {0,2}\r?\n[ \t]{0,8}| [-–] )(C[Oo]\. |A )?(${town})${district}`),
    postcodeAfterTown: sticky(String.raw`,? \(?\d{4,5}(?: ?[A-Z]{2})?\)?(?![\p{L}\d]|[.,]\d)`),
    /** These fit at a postcode's start. */
    postcodeAndTown: sticky(`${EUROPEAN_POSTCODE},? {1,2}(?:[-–] )?${town}${district}${REGION}?`),
    postcodePrefix: sticky(String.raw`(?<=${START}((?:CP|C\.P\.|CAP) |[A-Z]{1,2}-))`),
    stateBefore: sticky(String.raw`(?<=\p{L},? ((?:${STATES}),? {1,2}))${ZIP}${END}`),
    letterPostcode: sticky(`${START}${LETTER_POSTCODE}${END}`),
    county: new RegExp(String.raw`\b(?:Co(?:\.|unty)? (?:${IRISH_COUNTIES})|Dublin \d\d?W?(?! [A-Z][a-z]))\b`, "g"),
    barePostcode: sticky(String.raw`${BREAK}${ZIP}(?: \p{Ll}{3,20}(?=[.,\n]|$))?${END}`),
    country: sticky(`${BREAK}(?=\\p{Lu})${inAnyCase(lists.countries)}${END}`),
  };
});
