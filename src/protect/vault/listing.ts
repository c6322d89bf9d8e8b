import { parseJson } from "../../formats/json/parser.ts";
import type { Value } from "../../value/value.ts";
import { SECONDS_A_DAY } from "./erase.ts";
import { partsOf } from "./pseudonym-syntax.ts";
import { type Entry, latestEntries, timeOf } from "./vault-data.ts";

/** Each age ends after so many days. */
const AGES = { day: 1, week: 7, month: 30, year: 365, older: Infinity } as const;

export interface ListedEntry {
  /** Absent for the unnamed user. */
  user?: string;
  pseudonym: string;
  kind: string;
  value: Value;
  /** In ISO 8601. Absent for an entry from version 1 of the vault. */
  created?: string;
}

/** How many pseudonyms a vault holds. */
export interface VaultListing {
  total: number;
  kinds: Record<string, number>;
  /** The unnamed user's count has no `user`. */
  users: { user?: string; count: number }[];
  /** Each pseudonym counts once: under the first of a day, 7, 30 and 365 days that it is younger than. */
  ages: Record<keyof typeof AGES | "undated", number>;
  /** Only if the values were asked for. */
  entries?: ListedEntry[];
}

export function emptyListing(hasValues: boolean): VaultListing {
  const ages = { day: 0, week: 0, month: 0, year: 0, older: 0, undated: 0 };
  return { total: 0, kinds: Object.create(null), users: [], ages, ...(hasValues && { entries: [] }) };
}

function ageOf(created: number | undefined): keyof VaultListing["ages"] {
  if (created === undefined) return "undated";
  const days = (Date.now() / 1000 - created) / SECONDS_A_DAY;
  return (Object.keys(AGES) as (keyof typeof AGES)[]).find((age) => days < AGES[age]) ?? "older";
}

/** Adds all the entries of one user. Literals are no pseudonyms, and are left out. */
export function addToListing(listing: VaultListing, user: string | undefined, entries: readonly Entry[]): void {
  const named = user === undefined ? {} : { user };
  let count = 0;
  for (const { word, json, created } of latestEntries(entries)) {
    if (json === undefined) continue;
    const kind = partsOf(word).label.toLowerCase();
    count++;
    listing.kinds[kind] = (listing.kinds[kind] ?? 0) + 1;
    listing.ages[ageOf(created)]++;
    listing.entries?.push({
      ...named,
      pseudonym: word,
      kind,
      value: parseJson(json),
      ...(created !== undefined && { created: timeOf(created) }),
    });
  }
  listing.total += count;
  if (count > 0) listing.users.push({ ...named, count });
}

/** Puts the users in the order of their ids, which a database doesn't know. */
export function finishListing({ total, kinds, users, ages, entries }: VaultListing): VaultListing {
  const byUser = ({ user: first = "" }: { user?: string }, { user: second = "" }: { user?: string }): number =>
    Number(first > second) - Number(first < second);
  const largestFirst = Object.entries(kinds).sort(([a, first], [b, second]) => second - first || a.localeCompare(b));
  return {
    total,
    kinds: Object.fromEntries(largestFirst),
    users: users.toSorted(byUser),
    ages,
    ...(entries && { entries: entries.toSorted(byUser) }),
  };
}
