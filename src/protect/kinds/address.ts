import { CLUE } from "../../text/clues.ts";
import { isLocator } from "../../text/value-forms.ts";
import { isProperNoun } from "./fitting.ts";
import type { Kind } from "./kind.ts";
import { addressForm } from "./normal-forms.ts";
import { findAddresses } from "./people/addresses-in-prose.ts";
import { findAnnouncedAddresses } from "./people/announced-addresses.ts";
import { TRAIT, traitsOf } from "./people/lexicon.ts";
import { matchingOfValue } from "./spreading.ts";

const COORDINATE = "lat|latitude|lng|lon|long|longitude|latlng|latlon|coords|coordinates";
/** FHIR gives a coordinate as the `valueDecimal` of an extension. */
const PARTS = `(?:address)?lines?|number|house(?:number)?|building|unit|apartment|apt|suite|floor|city|town|locality|suburb|district|county|state|province|region|country(?:code)?|zip|postal|text|formatted|full|${COORDINATE}|geohash|valuedecimal`;
const COORDINATE_KEY = new RegExp(`^(?:${COORDINATE})$`);

/** @param name A key's words, joined and in lower case. */
export function isCoordinateKey(name: string): boolean {
  return COORDINATE_KEY.test(name);
}

/** Postcodes with letters, and ZIP+4. Five digits alone may be any number. */
const DISTINCTIVE_POSTCODE = /\b(?:[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|[A-Z]\d[A-Z] \d[A-Z]\d|\d{5}-\d{4})\b/g;
const MAX_PARTED_CHARS = 200;

/** "1 Elm St, Boston" gives "1 Elm St" and "Elm St". */
function partsOf(address: string): string[] {
  if (address.length > MAX_PARTED_CHARS) return [];
  const line = address
    .split(/[,\n]/)
    .find((part) => /\p{L}{3}/u.test(part) && !/^\s*(?:apt|suite|unit|flat)\b/i.test(part));
  const street = (line ?? "").trim();
  const hasNumber = /\d/.test(address) && !/^\d{5}\b.*\D$/.test(address.includes(",") ? "" : street);
  const streetName = street.replace(/^\d+\w?\s+|\s+\d.*$/g, "");
  const isRare = streetName.includes(" ") || (streetName.length > 7 && traitsOf(streetName) === 0);
  const streets = hasNumber && !(traitsOf(streetName) & TRAIT.place) ? [street, isRare ? streetName : ""] : [];
  return [...streets.filter((part) => part.length > 5), ...(address.match(DISTINCTIVE_POSTCODE) ?? [])];
}

/** A bare `address` may be a host's, a wallet's or one in memory. */
export const address: Kind = {
  name: "address",
  keys: {
    certain: `(?:street|postal|mailing|billing|shipping|delivery|home|residential|formatted)addr(?:ess)?|addr(?:ess)?(?:line|city)|street(?:name|number|line)?|housenumber|(?:zip|post|postal)code|(?:home|residence|addr(?:ess)?)(?:${COORDINATE}|geo|gps|location)`,
    possible: "addr|address|zip",
    resembles: (text) => /\S\s+\S|[^\0-\x7f]|^\d{5}(?:-\d{3,4})?$/.test(text.slice(0, 200)) && !isLocator(text),
    except: /(?:^| )(?:mac|hardware|memory|base|start|end|return|wallet|contract|server|bind|listen|web) addr(?:ess)?$/,
    members: { certain: new RegExp(`^(?:${PARTS})$`), possible: /^(?!(?:type|use|kind|description|title|label)$)/ },
  },
  normalForm: addressForm,
  fits: isProperNoun,
  extent: "phrase",
  // A town is also that of other places.
  spreads: (value, key) =>
    /\d/.test(value) || (/street|line$|addr(?:ess)?$/.test(key) && !(traitsOf(value) & TRAIT.place)),
  partsOf,
  matchingOf: (text) => matchingOfValue(text, { keepsCase: !/\d/.test(text) }),
  clues: CLUE.phrase | CLUE.capital,
  find(text, report, clues, { words }) {
    findAddresses(text, report, words);
    if (clues & CLUE.phrase) findAnnouncedAddresses(text, report, words);
  },
};
