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

/** Nothing else is called so, in whatever letter case. */
const SURE_TYPES = "street avenue boulevard blvd ave road rd";
const ENGLISH_TYPES = `${SURE_TYPES} st lane ln drive dr court ct place pl terrace ter way circle cir parkway pkwy highway hwy
  square sq crescent cres close trail trl plaza alley mews gardens turnpike pike quay parade broadway expressway freeway`;
/** These end the names of other things too, so the address must go on after them. */
const WEAK_TYPES = `row walk loop run path pass park hill hills grove green view rise ridge heights point crossing commons cove
  bend gate wharf vale end circus estate estates landing meadow meadows`;
const FRENCH_TYPES = `rue avenue av. av ave boulevard bd bd. bld blvd chemin allée allee impasse quai cours route rte place pl.
  passage square ruelle faubourg esplanade promenade chaussée rond-point sentier résidence lotissement montée voie cité`;
const SOUTHERN_TYPES = `calle c/ c/. c. cl. avenida avda. avda av. av paseo pº p.º plaza pza. pl. plaça carrer avinguda passeig
  camino carretera ctra. ronda travesía rambla glorieta pasaje callejón urbanización gran_vía vía carrera calzada bulevar
  via viale v.le piazza p.za p.zza piazzale piazzetta corso c.so largo vicolo strada lungomare lungotevere lungarno borgo
  contrada località salita rua rúa travessa praça alameda estrada ul. ulica aleja rue avenue chemin boulevard chaussée`;
/** What ends the one word of a street in German, Dutch and the Nordic languages. */
const SURE_ENDINGS = `straße strasse str. str gasse allee platz weg chaussee ufer damm straat laan plein gracht kade singel dijk
  dreef steeg gatan vägen vej gade veien katu`;
const WEAK_ENDINGS =
  "ring markt graben steig pfad wall hof park berg kamp stieg pad lei baan wal haven vest plantsoen gata";
const UNITS = `apartment apt suite ste unit flat floor fl room rm building bldg block wohnung whg etage stock top stiege
  appartement appt app bâtiment bât bat étage escalier esc boîte bte piso planta puerta pta portal escalera bloque local oficina
  depto dpto apto interno int scala piano palazzina bus`;
const SIDES =
  "izquierda izq izda izqda derecha dcha der bajo ático centro hinterhaus vorderhaus links rechts hs huis bis";
const BOXES =
  "p.o._box p._o._box po_box p.o_box post_office_box postfach postbus apartado apartado_de_correos boîte_postale casella_postale b.p.";
const COUNTRIES = `usa u.s.a. us united_states uk united_kingdom england scotland wales ireland canada australia germany deutschland
  austria österreich switzerland schweiz suisse svizzera france belgium belgique belgië luxembourg spain españa méxico mexico
  italy italia netherlands the_netherlands nederland portugal`;
const STATES =
  "A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|P[AR]|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY]|D\\.C\\.|AB|BC|MB|N[BLS]|ON|QC|SK|NSW|VIC|QLD";

const BREAK = String.raw`(?:,? {0,2}\r?\n[ \t>]{0,8}|, {0,2}| [-–·|] | {1,2})`;
const TOWN = `${WORD}(?: (?:de(?:l| l[ao]s?)? |di |am |an der |im |upon |sur |aan den? |op )?${WORD}){0,3}`;
const REGION = String.raw`(?: \(\p{Lu}[\p{L} .-]{1,30}\))`;
const LETTER_POSTCODE = String.raw`(?:[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]\d[\dW] [A-Z\d]{4})`;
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
  `(?:^|[^a-z])(?:${alternatives(`${ENGLISH_TYPES} ${WEAK_TYPES} ${FRENCH_TYPES} ${SOUTHERN_TYPES} ${BOXES}`)}|am|an de[rn]|auf de[mr]|im|in de[rn]|zu[mr]|unter den)(?:(?![a-z])|(?<=[./]))|(?:${alternatives(`${SURE_ENDINGS} ${WEAK_ENDINGS}`)}),? ?(?:nr\\.? ?)?\\d`,
  "i",
);

/** Each is tried at one place: at the start of a house number, at its end, or at the end of what has been found. */
export const addressForms = onFirstUse(() => {
  const unit = String.raw`(?:${inAnyCase(UNITS)}\.? ?#? ?|# ?)(?:[A-Z]?-?\d{1,5}[ºª°]?(?:[ -]?[A-Z])?|[A-Z]|terra|baja)`;
  const floor = String.raw`\d{1,2}(?:\.?[ºª°]|\.|st|nd|rd|th|e|er|ème) ?(?:${inAnyCase(`${UNITS} og`)}|\d?[A-Z]|\dª)?(?<!\d\.| )`;
  const englishName = String.raw`(?:${DIRECTION}\.? )?(?:(?:${WORD}|${ORDINAL}|of|the) ){1,4}`;
  const compound = (list: string): string =>
    String.raw`(?:(?:(?:Pr|Dr|Mr|St|Burg|Prof|Kon)\.|Van|Sint|Alte|Neue|Gro(?:ß|ss)e|Kleine|Lange|Korte|Oude|Nieuwe|Grote|Obere|Untere|Eerste|Tweede|[12]e|${WORD} van(?: de[rn]?)?) )?` +
    String.raw`(?:(?:Dr|St|Prof)\.-)?\p{Lu}[\p{L}-]{1,40}${inAnyCase(list)}|(?:${WORD} )?${WORD} (?=\p{Lu})${inAnyCase(list)}`;
  return {
    sureStreetsAfter: [
      sticky(String.raw`,? ${englishName}(?=\p{Lu})${inAnyCase(ENGLISH_TYPES)}${END}(?:\.?,? ${DIRECTION})?`),
      sticky(
        String.raw` (?:${DIRECTION}\.? )?(?:Broadway|(?:Avenue|Highway|Route|County Road) (?:[A-Z]|\d{1,4}|of the ${WORD}))${END}`,
      ),
      sticky(`(?: ?(?:bis|ter))?,? (?:[Gg]rande [Rr]ue|${inAnyCase(FRENCH_TYPES)} ${STREET_NAME})`),
    ],
    /** In lower case, as people type in a hurry. */
    casualStreetAfter: sticky(
      ` (?:((?:(?:${ANY_WORD}|${ORDINAL}) ){1,2})${inAnyCase(`${SURE_TYPES} st lane`)}|(?:bis )?(?:rue|impasse|allée) ${LINK}{0,2}${ANY_WORD}(?:(?: ${ANY_WORD}){1,3}(?=,? \\d{5}))?)${END}`,
    ),
    weakStreetAfter: sticky(String.raw` ${englishName}(?=\p{Lu})${inAnyCase(WEAK_TYPES)}${END}`),
    anyStreetAfter: sticky(String.raw`,? (?:${DIRECTION}\.? )?(?:${WORD}|${ORDINAL})(?: ${LINK}{0,2}${WORD}){0,3}`),
    southernStreetBefore: streetBefore(
      `(${inAnyCase(SOUTHERN_TYPES)})(?: |(?<=[/.]))${STREET_NAME}(?:,? km)?|Gran Vía`,
    ),
    northernStreetBefore: streetBefore(
      String.raw`${compound(SURE_ENDINGS)}|(?:Straße|Platz|Allee|Laan|Weg) (?:der|des|van) (?:\d\d?\. )?${WORD}`,
    ),
    weakStreetBefore: streetBefore(
      String.raw`(?:Am|An der|An den|Auf dem|Auf der|Im|In der|In den|Zum|Zur|Unter den|Hinter dem) ${WORD}(?: ${WORD})?|${compound(WEAK_ENDINGS)}|\p{Ll}{3,30}${inAnyCase(`${SURE_ENDINGS} ${WEAK_ENDINGS}`)}|(?:calle|avenida|via|viale|piazza)(?: ${ANY_WORD}){1,3}`,
    ),
    anyStreetBefore: streetBefore(`${WORD}(?: ${LINK}{0,2}${WORD}){0,2}`),
    box: sticky(`(?<=${START}((?:${inAnyCase(BOXES)}|PO Box) ${NUMBER_SIGN}?))`),
    unitBefore: sticky(`(?<=${START}(${unit}${BREAK}))`),
    unit: sticky(String.raw`\.?${BREAK}(?:${unit}|${floor}|\d{1,2}[A-D]|${inAnyCase(SIDES)})${END}`),
    /** A town with its postcode or its state, which nothing but an address has. */
    sureTowns: [
      sticky(
        String.raw`\.?(?:${BREAK}| in )(?:${TOWN}${REGION}?${BREAK}){1,3}(?:(?:${STATES})(?:${BREAK}(?:${ZIP}|${LETTER_POSTCODE}|\d{4}))?|${LETTER_POSTCODE}|${ZIP})${END}`,
      ),
      sticky(
        String.raw`\.?(?:,? ${NEAR} |${BREAK})${EUROPEAN_POSTCODE},? {1,2}(?:[-–] )?${TOWN}(?: cedex)?(?:(?<=edex|EDEX) \d\d?)?${REGION}?`,
      ),
      sticky(String.raw`\.?${BREAK}(?:${LETTER_POSTCODE}|\d{4} ?[A-Z]{2})${END}`),
    ],
    /** Whatever short thing stands between a street and its town: a floor, a building, a district. */
    detail: sticky(
      String.raw`\.?(?:(?:,? {0,2}\r?\n[ \t]{0,8}|, )(?:c/o |[\p{Lu}\d])(?:[\p{L}\d º°ª/'’-]|\.(?<!\p{L}{5}\.)){1,32}| (?:n\.|km|#) ?[\d-]{1,7}|${REGION})(?=[,\r\n ])`,
    ),
    casualTown: sticky(
      String.raw`(?:,? ${NEAR} |,? )(?:(?:\d{5}|\d{4} ?[a-z]{2}) \p{Ll}{3,20}|(?:\p{Ll}{3,20},? ){1,2}(?:[a-z]{1,2}\d\d? ?\d[a-z]{2}|[a-z]{2} \d{5}))${END}`,
    ),
    military:
      /\b(?:(?:PSC|CMR|Unit) \d{1,5},? Box \d{1,5}|US[NSC][A-Z]{0,2}(?: [A-Z][\w.]{1,20}){1,3}),?\s{1,4}[ADF]PO,? A[AEP],? \d{5}(?:-\d{4})?/g,
    bareTown: sticky(
      String.raw`(?:\.?(?:, | ${NEAR} )(${TOWN})|(?:, | ${NEAR} | )(\p{Ll}{3,20}))(?:, ${TOWN}(?=[.,]|$))?(?: \(?\d{4,5}(?: ?[A-Z]{2})?\)?${END})?`,
    ),
    barePostcode: sticky(String.raw`${BREAK}${ZIP}(?: \p{Ll}{3,20}(?=[.,\n]|$))?${END}`),
    country: sticky(`${BREAK}(?=\\p{Lu})${inAnyCase(COUNTRIES)}${END}`),
  };
});
