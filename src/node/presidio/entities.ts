import { KIND_NAME } from "../../value/sealed.ts";

/** By the entity types of Presidio's analyzer. */
const KINDS = new Map([
  ["PERSON", "name"],
  ["EMAIL_ADDRESS", "email"],
  ["PHONE_NUMBER", "phone"],
  ["ZA_MOBILE_NUMBER", "phone"],
  ["ZA_TELEPHONE_NUMBER", "phone"],
  ["CREDIT_CARD", "card"],
  ["IBAN_CODE", "iban"],
  ["IP_ADDRESS", "ip"],
  ["US_SSN", "ssn"],
  ["LOCATION", "address"],
  ["UK_POSTCODE", "address"],
  ["CA_POSTAL_CODE", "address"],
  ["DE_PLZ", "address"],
  ["MEDICAL_LICENSE", "id"],
]);

/** The other types that start with one of these countries are numbers of documents, accounts and registers. */
const NATIONAL_NUMBER = /^(?:AU|CA|DE|ES|FI|IN|IT|KR|NG|PH|PL|SE|SG|TH|TR|UK|US|ZA)_/;

/** Presidio gives these for every date, link and UUID, whoever it is about. */
export const IMPERSONAL_TYPES: readonly string[] = ["DATE_TIME", "URL", "UUID"];

/** A type that tamis has no kind for, such as one of the analyzer's own, becomes a kind of the same name. */
export function kindOf(type: string): string {
  const known = KINDS.get(type) ?? (NATIONAL_NUMBER.test(type) ? "id" : undefined);
  const name = known ?? type.toLowerCase().replace(/[^a-z\d]+/g, "_");
  return KIND_NAME.test(name) ? name : "value";
}
