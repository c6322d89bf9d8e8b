import type { Node, Site } from "./graph.ts";

const FALLBACK = "record";
const NAME = /^\p{L}[\p{L}\p{N}_-]{0,39}$/u;
/** An id or a pseudonym is no name for a kind of record, and a number after it would make it another. */
const IDENTIFIER = /_.*\d|[\d_]$/;
/** The keys under which data says what kind of thing a record is. */
const TAG_KEY = /^[_@$]*(?:kind|event|op|typename|(?:[a-z]+_?)?type)$/i;
/** The share of records that must stand under a key to be named after it. */
const NAMING_SHARE = 2 / 3;

function singular(word: string): string {
  if (/(?:ss|x|ch|sh|tus)es$/.test(word)) return word.slice(0, -2);
  if (/.ies$/.test(word) && !/(?:ser|spec|cook|mov)ies$/i.test(word)) return `${word.slice(0, -3)}y`;
  return /..[^siu]s$/.test(word) && !/(?:ser|spec)ies$/i.test(word) ? word.slice(0, -1) : word;
}

function nameFrom(text: string, isOneOfMany = false): string | undefined {
  const word = text.replace(/^[_$@]+/, "").replaceAll(" ", "_");
  if (!NAME.test(word) || IDENTIFIER.test(word)) return undefined;
  return isOneOfMany ? singular(word) : word;
}

/** Whether a record's name tells a reader that it is the value of this key. */
export function isNamedAfter(name: string, key: string): boolean {
  return name === key || name === nameFrom(key) || name === nameFrom(key, true);
}

/** What all of some objects with the same keys say that they are, as in `type: "testDone"`. */
export function tagOf(records: readonly Node[]): string | undefined {
  const [{ keys, children }] = records;
  const place = keys.findIndex((key) => key.length <= 40 && TAG_KEY.test(key));
  const tag = children[place];
  if (tag?.kind !== "string" || records.some((record) => record.children[place] !== tag)) return undefined;
  return nameFrom(tag.text);
}

function commonName(sites: readonly (Site | undefined)[], isMap: boolean): string | undefined {
  const names = sites.map((site) => site && nameFrom(site.key, isMap || site.isItem));
  return names.find((name) => names.filter((other) => other === name).length >= NAMING_SHARE * names.length);
}

/** Records that stand under both `homeAddress` and `workAddress` are an `Address`: either key would mislead. */
function sharedWord(name: string, records: readonly Node[]): string | undefined {
  const lastWord = (key: string): string | undefined => /\p{Lu}?\p{Ll}{3,}$/u.exec(key.slice(-40))?.[0];
  const word = lastWord(name);
  return word && records.some(({ otherKey }) => otherKey && lastWord(otherKey) === word) ? word : undefined;
}

/**
 * A name for a few sample records: after their key; where most have a key of their own, after the object that lists
 * them; and else after their own keys, if those are few.
 */
export function nameFor(records: readonly Node[], keys: readonly string[]): string {
  const sites = records.map(({ site }) => site);
  const isMap = new Set(sites.map((site) => site?.key)).size >= NAMING_SHARE * sites.length;
  const owners = isMap ? sites.map((site) => site?.outer) : [];
  const isKeyless = sites.every((site) => site?.outer === undefined);
  const ofKeys = keys.length <= 2 && !isKeyless ? nameFrom(keys.join("_")) : undefined;
  const own = commonName(sites, false);
  return (own && sharedWord(own, records)) ?? own ?? commonName(owners, true) ?? ofKeys ?? FALLBACK;
}

/** Where shapes would share a name, calls each what its records say that they are. */
export function preferTags(shapes: readonly { name: string; tag: string | undefined }[]): void {
  const counts = new Map<string, number>([[FALLBACK, 1]]);
  for (const { name } of shapes) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const shape of shapes) if (shape.tag && counts.get(shape.name) !== 1) shape.name = shape.tag;
}
