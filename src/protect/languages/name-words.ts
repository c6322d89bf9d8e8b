/**
 * The words of one language that stand around people's names. Each list is plain words in lower case, with commas
 * between them.
 */
export interface NameWords {
  /** Forms of address that nearly always stand before a name: "mrs", "herr". */
  titles: string;
  /** Titles that are also words, units or given names: "miss", "don". */
  ambiguousTitles?: string;
  /** Forms of address, generations and degrees that follow a name: "jr", "bey". */
  titlesAfter?: string;
  /** What stands between given names and surnames, or starts a surname: "van", "da". */
  particles?: string;
  /** What opens a letter or a chat, or ends one before the signature: "dear", "regards". */
  greetings: string;
  /** Offices, trades and relations, which stand before a name and are no part of it: "customer", "minister". */
  roles: string;
  /** Phrases after which comes a name, whatever it looks like: "my name is". */
  introductions: string;
  /** Phrases after which comes a name more often than not: "this is", "approved by". */
  weakIntroductions: string;
  /** What is done to a person: "ask", "contact". */
  verbsBefore: string;
  /** What a person does: "said", "born". */
  verbsAfter: string;
  /** Prepositions that stand before people more often than before places: "with", "by". */
  personPrepositions?: string;
  /** Prepositions that stand before places, and hardly ever before people: "in", "near". */
  placePrepositions?: string;
  /** Articles and the like, which seldom stand before a name: "the", "einem". */
  articles?: string;
  /** What joins the last two items of a list: "and", "or". */
  conjunctions: string;
  /** The first word of a place or a firm that may be named after someone: "saint", "fort". */
  thingsBefore: string;
  /** The last word of one: "ltd", "university". */
  thingsAfter: string;
  /** The days of the week and the months. */
  calendar: string;
}
