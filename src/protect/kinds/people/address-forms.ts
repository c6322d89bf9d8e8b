import {
  BOXES,
  CASUAL_SOUTHERN_TYPES,
  CASUAL_TYPES,
  COUNTRIES,
  ENGLISH_TYPES,
  FRENCH_TYPES,
  IRISH_COUNTIES,
  SIDES,
  SOUTHERN_TYPES,
  STATES,
  SURE_ENDINGS,
  UNITS,
  WEAK_CASUAL_TYPES,
  WEAK_ENDINGS,
  WEAK_TYPES,
} from "./address-words.ts";
import { inAnyCase, latinPattern, onFirstUse } from "./patterns.ts";

const START = String.raw`(?<![\p{L}\p{N}])`;
const END = String.raw`(?![\p{L}\p{N}])`;
/** A capitalized word, with the dot of a short abbreviation: "Saint-Denis", "d'Ivry", "St.", "J.F.". */
const WORD = String.raw`(?:[a-z]{0,4}['’](?:[st][ -])?)?\p{Lu}(?:[\p{L}\p{M}'’-]|\.(?<=\b(?:[A-Z]|St[ae]?|Mt|Ft|[DJ]r|Gral|Prof)\.)){0,40}`;
const LINK =
  "(?:(?:de|del|dels|della|delle|dello|dei|degli|di|da|do|dos|das|du|des|la|le|les|las|los|el|van|der|den|aux?) )";
const ANY_WORD = String.raw`[\p{L}'’-]{2,20}`;
const ORDINAL = String.raw`\d{1,3}(?:st|nd|rd|th|ST|ND|RD|TH)`;
/** The "8 Mai 1945" of a street that is named after a date. */
const DATE = String.raw`\d{1,2}(?:er)? (?:de )?\p{L}{3,10}(?: 1[89]\d\d)?`;
const STREET_NAME = `${LINK}{0,2}(?:${WORD}|${DATE})(?: ${LINK}{0,2}(?:y )?${WORD}){0,4}`;
const DIRECTION = String.raw`(?:[NS][EW]|[NSEW]|[NS]\.[EW]|North|South|East|West|Northeast|Northwest|Southeast|Southwest)${END}`;
const NUMBER_SIGN = String.raw`(?:[Nn](?:r|o|um|úm|úmero|umero)?\.? ?[º°]? ?|#)`;

/** The dot of an abbreviation, and not the end of a sentence. */
const DOT = String.raw`(?:(?<!\p{L}{5})\.)?`;
const BREAK = String.raw`(?:,? {0,2}\r?\n[ \t>]{0,8}|, {0,2}| [-–·|] | {1,2})`;
const TOWN_LINK = String.raw`(?:(?:de(?:l| l[ao]s?)?|di|del|sul|al|am|[ai]n der|im|ob der|vor der|bei|upon|on|sur|aan den?|op(?: den?)?) |(?:[a-z]\. ?){1,2})`;
const TOWN = `${WORD}(?: ${TOWN_LINK}?${WORD}){0,3}`;
/** "Dublin 8", "Paris 9e", "Lyon Cedex 03". */
const DISTRICT = String.raw`(?: cedex)?(?: \d\d?(?:e|er|ème|W)(?: arrondissement)?${END}|(?<=edex|EDEX|Dublin) \d\d?${END}| \d\d?(?=[,;\n]|\.(?!\d)|$))?`;
const REGION = String.raw`(?: \(\p{Lu}[\p{L} .-]{1,30}\))`;
const LETTER_POSTCODE = String.raw`(?:[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]\d[\dW] ?[A-Z][A-Z\d]{3})`;
const ZIP = String.raw`\d{5}(?:-\d{4})?`;
const EUROPEAN_POSTCODE = String.raw`(?:(?:CP|C\.P\.|CAP) |[A-Z]{1,2}-)?(?:\d{4} ?[A-Z]{2}(?!\p{L})|\d{4}-\d{3}|\d\d-\d{3}|\d{3} \d\d|\d{4,5})`;
const NEAR = "(?:in|en|à|a|te)";

const sticky = (source: string): RegExp => latinPattern(source, "y");
/** Fits at the start of a house number, and captures the street before it. */
const streetBefore = (street: string): RegExp => sticky(`(?<=${START}(${street})(?:,? |(?<=r\\.))${NUMBER_SIGN}?)`);

const alternatives = (words: string): string =>
  words.trim().replaceAll(".", "\\.").replace(/\s+/g, "|").replaceAll("_", " ");

/** A word for a street. Few numbers have one near them, and the others are spared the forms below. */
export const STREET_WORD = new RegExp(
  `(?:^|[^a-z])(?:${alternatives(`${ENGLISH_TYPES} ${WEAK_TYPES} ${FRENCH_TYPES} ${SOUTHERN_TYPES} ${BOXES}`)}|am|(?:an|auf|in|unter|hinter|vor|bei|achter|aan|op) (?:de[mnr]?|het)|im|zu[mr]|beim|oude|nieuwe)(?:(?![a-z])|(?<=[./]))|(?:${alternatives(`${SURE_ENDINGS} ${WEAK_ENDINGS}`)}),? ?(?:nr\\.? ?)?\\d`,
  "i",
);

/** Fits at the end of a number that has no capital beside it, if it still may have a street. */
export const LOWER_CASE_STREET = new RegExp(
  `(?: ?bis| ?ter)?,? (?:grande|${alternatives(FRENCH_TYPES)}) |(?: \\S+){1,2} (?:${alternatives(CASUAL_TYPES)}|${alternatives(WEAK_CASUAL_TYPES)})\\b|` +
    `(?<=(?:(?:${alternatives(`${SURE_ENDINGS} ${WEAK_ENDINGS} ${BOXES}`)}|km\\.?),? ?(?:n\\S{0,5} ?)?|(?:${alternatives(CASUAL_SOUTHERN_TYPES)})(?: \\S+){1,3} )\\d\\S{0,9})`,
  "y",
);

/** Each is tried at one place: at the start of a house number, at its end, or at the end of what has been found. */
export const addressForms = onFirstUse(() => {
  const unit = String.raw`(?:${inAnyCase(UNITS)}\.? ?#? ?|# ?)(?:[A-Z]?-?\d{1,5}[ºª°]?(?:[ -]?[A-Z])?|[A-Z]|terra|baja)`;
  const floor = String.raw`\d{1,2}(?:\.?[ºª°o]|\.|st|nd|rd|th|e|er|ème) ?(?:${inAnyCase(UNITS)}|\d?[A-Z]|\dª)?(?<!\d\.| )`;
  const englishName = String.raw`(?:${DIRECTION}\.? )?(?:(?:${WORD}|${ORDINAL}|of|the) ){1,5}`;
  const compound = (list: string): string =>
    String.raw`(?:(?:(?:Pr|Dr|Mr|St|Burg|Prof|Kon)\.|Van|Sint|Alte|Neue|Gro(?:ß|ss)e|Kleine|Lange|Korte|Oude|Nieuwe|Grote|Obere|Untere|Eerste|Tweede|[12]e|${WORD} van(?: de[rn]?)?) )?` +
    String.raw`(?:(?:Dr|St|Prof)\.-)?\p{Lu}[\p{L}-]{1,40}${inAnyCase(list)}|(?:${WORD} )?${WORD} (?=\p{Lu})${inAnyCase(list)}`;
  return {
    sureStreetsAfter: [
      sticky(String.raw`,? ${englishName}(?=\p{Lu})${inAnyCase(ENGLISH_TYPES)}${END}(?:\.?,? ${DIRECTION})?`),
      sticky(
        String.raw` (?:${DIRECTION}\.? \d{2,5} ${DIRECTION}|(?:${DIRECTION}\.? )?(?:Broadway|(?:Avenue|(?:State |US |U\.S\. )?(?:Highway|Hwy|Route)|County (?:Road|Rd)) (?:[A-Z]|\d{1,4}|of the ${WORD})(?: ${DIRECTION})?))${END}`,
      ),
      sticky(`(?: ?(?:bis|ter))?,? (?:[Gg]rande [Rr]ue|${inAnyCase(FRENCH_TYPES)} ${STREET_NAME})`),
    ],
    /** In lower case, as people type in a hurry. */
    casualStreetAfter: sticky(
      ` (?:((?:(?:${ANY_WORD}|${ORDINAL}) ){1,2})${inAnyCase(CASUAL_TYPES)}|(?:bis |ter )?(?:rue|impasse|allée|chemin|avenue|boulevard|bd) ${LINK}{0,2}${ANY_WORD}(?:(?: ${ANY_WORD}){1,3}(?=,? \\d{5}))?)${END}`,
    ),
    weakStreetAfter: sticky(
      String.raw` (?:${englishName}(?=\p{Lu})${inAnyCase(WEAK_TYPES)}(?: ${DIRECTION})?|The ${WORD}(?=,)|${ANY_WORD} (?:${alternatives(WEAK_CASUAL_TYPES)}))${END}`,
    ),
    anyStreetAfter: sticky(String.raw`,? (?:${DIRECTION}\.? )?(?:${WORD}|${ORDINAL})(?: ${LINK}{0,2}${WORD}){0,3}`),
    southernStreetBefore: streetBefore(
      `(${inAnyCase(SOUTHERN_TYPES)})(?: |(?<=[/.]))${STREET_NAME}(?:,? km.?| 19dd)?|Gran Vía`,
    ),
    northernStreetBefore: streetBefore(
      String.raw`${compound(SURE_ENDINGS)}|(?:Straße|Platz|Allee|Laan|Weg) (?:der|des|van) (?:\d\d?\. )?${WORD}|Plein 19\d\d`,
    ),
    weakStreetBefore: streetBefore(
      String.raw`(?:Am|(?:An|Auf|In|Unter|Hinter|Vor|Bei|Achter|Aan|Op) (?:de[mnr]?|het)|Im|Zu[mr]|Beim|Oude|Nieuwe) ${WORD}(?: ${WORD})?|${compound(WEAK_ENDINGS)}|\p{Ll}{3,30}${inAnyCase(`${SURE_ENDINGS} ${WEAK_ENDINGS}`)}|(?:${alternatives(CASUAL_SOUTHERN_TYPES)})(?: ${ANY_WORD}){1,3}`,
    ),
    anyStreetBefore: streetBefore(`${WORD}(?: ${LINK}{0,2}${WORD}){0,2}`),
    box: sticky(`(?<=${START}((?:${inAnyCase(BOXES)}|PO Box) ${NUMBER_SIGN}?))`),
    /** The rest of "Postfach 10 12 45". */
    boxNumber: sticky(String.raw`(?: \d\d){1,2}${END}`),
    /** As in "60311 Frankfurt, Zeil 106" and "Bergamo, in via Roma 12". */
    townBefore: sticky(`(?<=${START}((${EUROPEAN_POSTCODE} )?(${TOWN})${REGION}?(?:, (?:in )?| in )))`),
    unit: sticky(
      String.raw`${DOT}(?:${BREAK}|/)(?:${unit}|${floor}|(?:Ground|First|Second|Third|Top) [Ff]loor|\d{1,2}[A-D]|${inAnyCase(SIDES)})${END}`,
    ),
    /** A town with its postcode or its state, which nothing but an address has. */
    sureTowns: [
      sticky(
        String.raw`${DOT}(?:${BREAK}| in )(?:(?:Co\. )?${TOWN}(?: \d\d?W?)?${REGION}?${BREAK}){1,4}(?:(?:${STATES})(?!(?<=CO)\. [A-Z]{4})(?:${BREAK}(?:${ZIP}|${LETTER_POSTCODE}|\d{4}))?|${LETTER_POSTCODE}|${ZIP})${END}`,
      ),
      sticky(`${DOT}(?:,? ${NEAR} |${BREAK})${EUROPEAN_POSTCODE},? {1,2}(?:[-–] )?${TOWN}${DISTRICT}${REGION}?`),
      sticky(String.raw`${DOT}${BREAK}(?:${LETTER_POSTCODE}|\d{4} ?[A-Z]{2})${END}`),
    ],
    /** Whatever short thing stands between a street and its town: a floor, a building, a district. */
    detail: sticky(
      String.raw`${DOT}(?:(?:,? {0,2}\r?\n[ \t]{0,8}|, )(?:c/o |[\p{Lu}\d])(?:[\p{L}\d º°ª/'’-]|\.(?<!\p{L}{5}\.)){1,32}| (?:n\.|km|#) ?[\d-]{1,7}|${REGION})(?=[,\r\n ])`,
    ),
    casualTown: sticky(
      String.raw`(?:,? ${NEAR} |,? )(?:(?:\d{5}|\d{4} ?[a-z]{2}) \p{Ll}{3,20}|(?:\p{Ll}{3,20},? ){1,2}(?:[a-z]{1,2}\d\d? ?\d[a-z]{2}|[a-z]{2} \d{5}))${END}`,
    ),
    military:
      /\b(?:(?:PSC|CMR|Unit) \d{1,5},? Box \d{1,5}|US[NSC][A-Z]{0,2}(?: [A-Z][\w.]{1,20}){1,3}),?\s{1,4}[ADF]PO,? A[AEP],? \d{5}(?:-\d{4})?/g,
    bareTown: sticky(
      String.raw`(?:(?:\.?, (?:de |en )?|\.? ${NEAR} |,? {0,2}\r?\n(?!\S+:))(${TOWN})|(?:, | ${NEAR} | )(\p{Ll}{3,20}))${DISTRICT}`,
    ),
    /** A wider town, a county or a province. */
    region: sticky(String.raw`(?:, |,? {0,2}\r?\n[ \t]{0,8}| [-–] )(C[Oo]\. |A )?(${TOWN})${DISTRICT}`),
    postcodeAfterTown: sticky(String.raw`,? \(?\d{4,5}(?: ?[A-Z]{2})?\)?(?![\p{L}\d]|[.,]\d)`),
    /** These fit at a postcode's start. */
    postcodeAndTown: sticky(`${EUROPEAN_POSTCODE},? {1,2}(?:[-–] )?${TOWN}${DISTRICT}${REGION}?`),
    postcodePrefix: sticky(String.raw`(?<=${START}((?:CP|C\.P\.|CAP) |[A-Z]{1,2}-))`),
    stateBefore: sticky(String.raw`(?<=\p{L},? ((?:${STATES}),? {1,2}))${ZIP}${END}`),
    letterPostcode: sticky(`${START}${LETTER_POSTCODE}${END}`),
    county: new RegExp(String.raw`\b(?:Co(?:\.|unty)? (?:${IRISH_COUNTIES})|Dublin \d\d?W?(?! [A-Z][a-z]))\b`, "g"),
    barePostcode: sticky(String.raw`${BREAK}${ZIP}(?: \p{Ll}{3,20}(?=[.,\n]|$))?${END}`),
    country: sticky(`${BREAK}(?=\\p{Lu})${inAnyCase(COUNTRIES)}${END}`),
  };
});
