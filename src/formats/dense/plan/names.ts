import { countsOf } from "../../../value/counts.ts";
import { ABSENT, type Container, type Site } from "./node.ts";
import { sampleOf } from "./prices.ts";
import { type Field, leavesOf, type Shape } from "./shape.ts";

const FALLBACK = "record";
const NAME = /^\p{L}[\p{L}\p{N}_-]{0,39}$/u;
const WORD = /\p{L}{2,24}/u;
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
  return [key, nameFrom(key), nameFrom(key, true)].some((word) => word && (name === word || name.endsWith(`_${word}`)));
}

/** What all of some objects with the same keys say that they are, as in `type: "testDone"`. */
export function tagOf(records: readonly Container[]): string | undefined {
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
function sharedWord(name: string, records: readonly Container[]): string | undefined {
  const lastWord = (key: string): string | undefined => /\p{Lu}?\p{Ll}{3,}$/u.exec(key.slice(-40))?.[0];
  const word = lastWord(name);
  return word && records.some(({ otherKey }) => otherKey && lastWord(otherKey) === word) ? word : undefined;
}

/** What the records say that they are, at any level that the shape takes apart. */
function tagIn(fields: readonly Field[]): string | undefined {
  const isTag = ({ key, role, constant }: Field): boolean =>
    role === "fixed" && constant?.kind === "string" && key.length <= 40 && TAG_KEY.test(key);
  const tag = fields.find(isTag) ?? leavesOf(fields).find(isTag);
  return tag?.constant && nameFrom(tag.constant.text);
}

/**
 * What a shape may be called, the best first: after its records' key; where most have a key of their own, after the
 * object that lists them; after what they say that they are; and then with the key around theirs, or one of their own.
 */
export function shapeNames(all: readonly Container[], fields: readonly Field[]): string[] {
  const records = sampleOf(all.length).map((row) => all[row]);
  const sites = records.map(({ site }) => site);
  const outers = sites.map(({ outer }) => outer);
  const isMap = new Set(sites.map(({ key }) => key)).size >= NAMING_SHARE * sites.length;
  const own = commonName(sites, false);
  const byPlace = (own && sharedWord(own, records)) ?? own ?? (isMap ? commonName(outers, true) : undefined);
  const isCommon = ({ cells }: Field): boolean => sampleOf(cells.length, 4).every((row) => cells[row] !== ABSENT);
  const first = fields.slice(0, 40);
  const keys = [...first.filter(isCommon), ...first.filter((field) => !isCommon(field))].flatMap(
    ({ key }) => WORD.exec(key)?.[0] ?? [],
  );
  const byKeys = outers.some((outer) => outer) && fields.length <= 2 ? nameFrom(keys.join("_")) : undefined;
  const tag = tagIn(fields);
  const base = byPlace ?? tag ?? byKeys ?? FALLBACK;
  const qualifiers = [isMap ? undefined : commonName(outers, false), ...keys];
  return [
    base,
    ...(tag ? [tag] : []),
    ...qualifiers.flatMap((word) => (word && word !== base ? `${word}_${base}` : [])),
  ];
}

/**
 * Gives each shape a name that no other has. Where several want the same, each takes the first of its names that sets
 * it apart, but the most used keeps the plain one unless its records say what they are.
 */
export function nameShapes(shapes: readonly Shape[]): void {
  const wanted = countsOf(shapes.flatMap(({ names, uses }) => (uses > 0 ? [...new Set(names)] : [])));
  const taken = new Set<string>();
  const numbers = new Map<string, number>();
  for (const shape of shapes.toSorted((a, b) => b.uses - a.uses)) {
    const [base, next] = shape.names;
    const free = shape.names.filter((name) => !taken.has(name));
    const isTagged = next !== undefined && !next.endsWith(`_${base}`);
    const plainNames = isTagged && wanted.get(base) !== 1 ? [next, base] : [base];
    const plain = plainNames.find((name) => !taken.has(name));
    let name = plain ?? free.find((other) => wanted.get(other) === 1) ?? free[0];
    while (name === undefined || taken.has(name)) {
      numbers.set(base, (numbers.get(base) ?? 1) + 1);
      name = `${base}${numbers.get(base)}`;
    }
    shape.name = name;
    taken.add(name);
  }
}
