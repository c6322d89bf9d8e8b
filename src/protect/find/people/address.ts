import { CLUE } from "../detectors/clues.ts";
import type { Detector } from "../detectors/detector.ts";
import { findAddresses } from "./addresses-in-prose.ts";

const COORDINATE = "lat|latitude|lng|lon|long|longitude|latlng|latlon|coords|coordinates";
/** FHIR gives a coordinate as the `valueDecimal` of an extension. */
const PARTS = `(?:address)?lines?|number|house(?:number)?|building|unit|apartment|apt|suite|floor|city|town|locality|suburb|district|county|state|province|region|country(?:code)?|zip|postal|text|formatted|full|${COORDINATE}|geohash|valuedecimal`;
const COORDINATE_KEY = new RegExp(`^(?:${COORDINATE})$`);

/** @param name A key's words, joined and in lower case. */
export function isCoordinateKey(name: string): boolean {
  return COORDINATE_KEY.test(name);
}

/** A bare `address` may be a host's, a wallet's or one in memory. */
export const address: Detector = {
  kind: "address",
  keys: {
    certain: `(?:street|postal|mailing|billing|shipping|delivery|home|residential|formatted)addr(?:ess)?|addr(?:ess)?(?:line|city)|street(?:name|number|line)?|housenumber|(?:zip|post|postal)code|(?:home|residence|addr(?:ess)?)(?:${COORDINATE}|geo|gps|location)|stra(?:ss|ß)e|hausnummer|anschrift|plz|postleitzahl|codepostal|codigopostal|domicilio|straat(?:naam)?|huisnummer`,
    possible: "addr|address|adresse|direccion|indirizzo|adres|zip",
    resembles: (text) => /\S\s+\S|[^\0-\x7f]|^\d{5}(?:-\d{4})?$/.test(text.slice(0, 200)),
    except: /(?:^| )(?:mac|hardware|memory|base|start|end|return|wallet|contract|server|bind|listen|web) addr(?:ess)?$/,
    members: { certain: new RegExp(`^(?:${PARTS})$`), possible: /^(?!(?:type|use|kind|description|title|label)$)/ },
  },
  clues: CLUE.phrase | CLUE.capital,
  find: findAddresses,
};
