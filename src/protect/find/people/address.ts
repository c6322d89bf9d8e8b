import type { Detector } from "../detectors/detector.ts";

const PARTS =
  "(?:address)?lines?|number|house(?:number)?|building|unit|apartment|apt|suite|floor|city|town|locality|suburb|district|county|state|province|region|country(?:code)?|zip|postal|lat|latitude|lng|lon|longitude|text|formatted|full";

/** Postal addresses are found by key only. A bare `address` may be a host's, a wallet's or one in memory. */
export const address: Detector = {
  kind: "address",
  keys: {
    certain:
      "(?:street|postal|mailing|billing|shipping|delivery|home|residential|formatted)addr(?:ess)?|addr(?:ess)?(?:line|city)|street(?:name|number|line)?|housenumber|(?:zip|post|postal)code|strasse|anschrift|plz",
    possible: "addr|address|adresse|direccion|zip",
    resembles: (text) => /\S\s+\S|[^\0-\x7f]|^\d{5}(?:-\d{4})?$/.test(text.slice(0, 200)),
    except: /(?:^| )(?:mac|hardware|memory|base|start|end|return|wallet|contract|server|bind|listen|web) addr(?:ess)?$/,
    members: { certain: new RegExp(`^(?:${PARTS})$`), possible: /^(?!(?:type|use|kind|description|title|label)$)/ },
  },
};
