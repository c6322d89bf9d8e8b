import type { Node, Site } from "./graph.ts";

const FALLBACK = "item";
const NAME = /^\p{L}[\p{L}\p{N}_-]{0,39}$/u;
/** An id or a pseudonym is no name for a kind of record, and a number after it would make it another. */
const IDENTIFIER = /_.*\d|[\d_]$/;

function singular(word: string): string {
  if (/(?:ss|x|ch|sh|tus)es$/.test(word)) return word.slice(0, -2);
  if (/[^e]ries$|[^r]ies$|eries$/.test(word) && !/(?:ser|spec|cook|mov)ies$/i.test(word))
    return `${word.slice(0, -3)}y`;
  return /..[^siu]s$/.test(word) ? word.slice(0, -1) : word;
}

function nameFrom(key: string, isOneOfMany: boolean): string | undefined {
  const word = key.replace(/^[_$@]+/, "").replaceAll(" ", "_");
  if (!NAME.test(word) || IDENTIFIER.test(word)) return undefined;
  return isOneOfMany ? singular(word) : word;
}

/** Whether a record's name tells a reader that it is the value of this key. */
export function isNamedAfter(name: string, key: string): boolean {
  const stem = name.replace(/\d+$/, "");
  return stem === nameFrom(key, false) || stem === nameFrom(key, true);
}

/** The name that at least a third of the sites suggest. */
function commonName(sites: readonly (Site | undefined)[], isMap: boolean): string | undefined {
  const votes = new Map<string | undefined, number>();
  for (const site of sites) {
    const name = site && nameFrom(site.key, isMap || site.isItem);
    votes.set(name, (votes.get(name) ?? 0) + 1);
  }
  const [name, count] = [...votes].reduce((best, vote) => (vote[1] > best[1] ? vote : best));
  return count * 3 >= sites.length && (count > 1 || votes.size === 1) ? name : undefined;
}

/** A name for records: after their key or, where each has another key, after the object that lists them. */
export function nameFor(records: readonly Node[]): string {
  const sites = records.map(({ site }) => site);
  const outer = sites.map((site) => site?.outer);
  return commonName(sites, false) ?? commonName(outer, true) ?? FALLBACK;
}
