import type { Detector } from "../detectors/detector.ts";

/** Whose name it is, in `customer_name` and in `customer: { name }`. */
export const PERSON =
  "person|people|customer|patient|employee|contact|(?:card|account|policy)holder|recipient|passenger|guest|student|applicant|candidate|beneficiary|buyer|payer|payee|spouse|guardian|author|committer";

/** Two to four capitalized words, with the particles of family names. */
export function isPersonalName(text: string): boolean {
  return text.length < 80 && /^\p{Lu}[\p{L}'’.-]*,?(?: (?:\p{Ll}{1,3} ){0,2}\p{Lu}[\p{L}'’.-]*){1,3}$/u.test(text);
}

/** Names are found by key only. A bare `name` is more often a thing's, and is decided by what surrounds it. */
export const name: Detector = {
  kind: "name",
  keys: {
    certain: `(?:first|last|middle|given|family|sur|fore|maiden|birth|legal|real|${PERSON})name|name(?:first|last|oncard)|[fl]name|cardholder|vorname|nachname|prenom|apellido`,
    possible: "fullname|holder(?:name)?",
    // A repository or a class has a full name too.
    resembles: (text) => /^\p{L}[\p{L}\p{M}'’., -]*$/u.test(text) && !/^\S*\.\S*$/.test(text),
    members: { certain: /^(?:first|last|middle|given|family|full|formatted)$/ },
  },
};
