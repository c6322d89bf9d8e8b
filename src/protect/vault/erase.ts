/** Chooses the entries to erase, and takes them out of what a store holds. */
import { kindNamed } from "../kinds/index.ts";
import { afterErasing, digestOfUser, NO_ERASURES } from "./erasures.ts";
import { kindNameOf, partsOf } from "./pseudonym-syntax.ts";
import { searchFor, type ValueSearch } from "./value-search.ts";
import { type Entry, latestEntries, scalarTextOf, type VaultContents } from "./vault-data.ts";

export const SECONDS_A_DAY = 86_400;

/** A store may ask about an entry more than once. */
export type EntryChoice = (entry: Entry, user: string | undefined) => boolean;

/** Chooses the entries that hold any of some values, in any spelling that `unify` would take for the same. */
export class ValueChoice {
  private readonly search: ValueSearch;
  private readonly searchesByKind = new Map<string, ValueSearch>();
  private readonly found = new Set<number>();

  constructor(private readonly values: readonly string[]) {
    this.search = searchFor(values);
  }

  readonly chooses: EntryChoice = ({ word, json }) => {
    const positions = this.search.foundIn(json ?? JSON.stringify(word));
    if (json !== undefined) positions.push(...this.foundInNormalForm(word, json));
    for (const position of positions) this.found.add(position);
    return positions.length > 0;
  };

  /** The values that no entry has held. */
  get notFound(): string[] {
    return this.values.filter((_, position) => !this.found.has(position));
  }

  /** Under `unify`, an entry stands for all the spellings of its value. */
  private foundInNormalForm(pseudonym: string, json: string): number[] {
    const { name, normalForm } = kindNamed(kindNameOf(partsOf(pseudonym).label));
    const text = scalarTextOf(json);
    if (!normalForm || text === undefined) return [];
    const search = this.searchesByKind.getOrInsertComputed(name, () =>
      searchFor(this.values.map((value) => normalForm(value.trim()))),
    );
    return search.foundIn(JSON.stringify(normalForm(text)));
  }
}

/** Chooses the entries that were made some days ago or earlier. */
export class AgeChoice {
  private readonly latestSecond: number;
  private readonly keptUndated = new Set<string>();

  constructor(
    days: number,
    private readonly choosesUndated: boolean,
  ) {
    this.latestSecond = Date.now() / 1000 - days * SECONDS_A_DAY;
  }

  readonly chooses: EntryChoice = ({ word, json, created }, user) => {
    if (created !== undefined) return created <= this.latestSecond;
    if (!this.choosesUndated && json !== undefined) this.keptUndated.add(`${word} ${user ?? ""}`);
    return this.choosesUndated;
  };

  /** How many pseudonyms were passed over because they have no time. */
  get undated(): number {
    return this.keptUndated.size;
  }
}

/** What is left without the chosen entries, and how many pseudonyms those are. Gives nothing if none is chosen. */
export function withoutChosen(
  contents: VaultContents,
  chooses: EntryChoice,
): { rest: VaultContents; erased: number } | undefined {
  const rest = { entries: new Map(contents.entries), erasures: new Map(contents.erasures) };
  let erased: number | undefined;
  for (const [user, entries] of contents.entries) {
    const { chosen, kept = [] } = Object.groupBy(latestEntries(entries), (entry) =>
      chooses(entry, user) ? "chosen" : "kept",
    );
    if (!chosen) continue;
    const pseudonyms = chosen.filter(({ json }) => json !== undefined).map(({ word }) => word);
    const digest = digestOfUser(user);
    rest.entries.set(user, kept);
    rest.erasures.set(digest, afterErasing(rest.erasures.get(digest) ?? NO_ERASURES, pseudonyms));
    erased = (erased ?? 0) + pseudonyms.length;
  }
  return erased === undefined ? undefined : { rest, erased };
}
