import { detached } from "../../value/detached.ts";
import { TamisError } from "../../value/errors.ts";
import { REACH, type Reach } from "../known/reach.ts";
import { digestOfUser, type Erasures, type ErasuresByUser, joinErasures, NO_ERASURES } from "./erasures.ts";
import { isKeyed, partsOf } from "./pseudonym-syntax.ts";
import { type Entry, VAULT_START, type VaultData, vaultPieces } from "./vault-data.ts";

/** Just under what a Map can hold in V8. */
const MAX_ENTRIES = 16_000_000;
/** Lets one build of the package share the vault of another. */
const BRAND: unique symbol = Symbol.for("tamis.vault");

/** Pseudonyms and the values that they stand for. `JSON.stringify` serializes it. */
export interface Vault {
  /** How many pseudonyms it holds. */
  readonly size: number;
  toJSON(): VaultData;
}

/** Holds copies of a user's values or pseudonyms, and drops them when their entries are erased. */
export interface Forgetter {
  forget(erased: readonly Entry[]): void;
}

/** A program may make a protector or a `fetch` for each request, and all of them on one vault. */
const COLLECTED = new FinalizationRegistry<{ references: Set<object>; reference: object }>(
  ({ references, reference }) => references.delete(reference),
);

interface Series {
  /** The highest number after each addition, so that one can be taken back. */
  highest: number[];
  /** The numbered pseudonyms, by the JSON text of their values. */
  pseudonyms: Map<string, string>;
}

/**
 * The entries of one user. The unnamed user's vault is the root, which holds the others' too. Values are held as JSON
 * text, which tells a number from a string and keeps no input alive.
 */
export class MemoryVault implements Vault {
  /** Set on the root by whatever keeps the vault. It hears of each use of a user's entries first, and may refuse it. */
  onUse: ((vault: MemoryVault, needsEntries: boolean) => void) | undefined;
  readonly #root: MemoryVault;
  readonly #users: Map<string | undefined, MemoryVault>;
  readonly #erasuresByUser: ErasuresByUser;
  #digest: string | undefined;
  #forgetters: Set<WeakRef<Forgetter>> | undefined;
  readonly #own: Entry[] = [];
  readonly #byWord = new Map<string, Entry>();
  /** For each entry that makes a value reach further, the one that it follows. */
  #superseded: Map<Entry, Entry> | undefined;
  readonly #series = new Map<string, Series>();
  /** How many literals have each spelling in capitals. None of those is issued from now on. */
  readonly #reserved = new Map<string, number>();
  #labels: readonly string[] = [];
  #size = 0;
  #otherTypes = 0;
  #escapes = 0;

  constructor(
    readonly user?: string,
    root?: MemoryVault,
  ) {
    this.#root = root ?? this;
    this.#users = root ? root.#users : new Map([[undefined, this]]);
    this.#erasuresByUser = root ? root.#erasuresByUser : new Map();
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }

  get root(): MemoryVault {
    return this.#root;
  }

  get size(): number {
    return this.#size;
  }

  /** This user's, in the order of their addition. */
  get entries(): readonly Entry[] {
    return this.#own;
  }

  /** A change makes a new list. */
  get labels(): readonly string[] {
    if (this.#labels.length !== this.#series.size) this.#labels = [...this.#series.keys()];
    return this.#labels;
  }

  /** Whether any value is not a string. */
  get hasOtherTypes(): boolean {
    return this.#otherTypes > 0;
  }

  /** Whether any value is written otherwise in JSON than in text. */
  get hasEscapes(): boolean {
    return this.#escapes > 0;
  }

  /** The vault of each user who has been named in this process, and the root. */
  get users(): MemoryVault[] {
    return [...this.#users.values()];
  }

  /** What stands for this user's id where that may not be stored. */
  get digest(): string {
    this.#digest ??= digestOfUser(this.user);
    return this.#digest;
  }

  /** This user's. A change makes a new object. */
  get erasures(): Erasures {
    return (this.#erasuresByUser.size > 0 && this.#erasuresByUser.get(this.digest)) || NO_ERASURES;
  }

  /** A copy of all users'. */
  get erasuresByUser(): ErasuresByUser {
    return new Map(this.#erasuresByUser);
  }

  of(user: string | undefined): MemoryVault {
    if (!this.#users.has(user)) this.#users.set(user, new MemoryVault(user, this.#root));
    return this.#users.get(user) as MemoryVault;
  }

  /** For code that may come before its transaction, by when a database has yet to give this user's entries. */
  announceUse(): void {
    this.#root.onUse?.(this, false);
  }

  /** `announceUse` for code that reads or adds entries now. */
  requireEntries(): void {
    this.#root.onUse?.(this, true);
  }

  jsonOf(pseudonym: string): string | undefined {
    return this.#byWord.get(pseudonym)?.json;
  }

  reachOf(pseudonym: string): Reach {
    return this.#byWord.get(pseudonym)?.reach ?? REACH.sure;
  }

  isLiteral(spelling: string): boolean {
    return this.#byWord.has(spelling) && this.jsonOf(spelling) === undefined;
  }

  isReserved(pseudonym: string): boolean {
    return this.#reserved.has(pseudonym);
  }

  /** The value's numbered pseudonym, which is issued now if it has none. */
  numbered(label: string, json: string, reach: Reach = REACH.sure): string {
    this.requireEntries();
    const series = this.#series.get(label);
    const known = series?.pseudonyms.get(json);
    if (known !== undefined && reach > this.reachOf(known)) this.add(known, json, reach);
    if (known !== undefined) return known;
    let number = Math.max(series?.highest.at(-1) ?? 0, this.erasures.highest[label] ?? 0) + 1;
    while (this.isReserved(`${label}_${number}`)) number++;
    const pseudonym = `${label}_${number}`;
    this.add(pseudonym, json, reach);
    return pseudonym;
  }

  /** Without a value, it notes a word of the input that looks like a pseudonym, so that it is never taken for one. */
  add(word: string, json?: string, reach: Reach = REACH.sure): void {
    this.requireEntries();
    const earlier = this.#byWord.get(word);
    const created = earlier ? earlier.created : Math.floor(Date.now() / 1000);
    const entry = { word: json === undefined ? detached(word) : word, json, created };
    this.#insert(reach === REACH.sure ? entry : { ...entry, reach });
  }

  merge(entries: readonly Entry[]): void {
    for (const entry of entries) this.#insert(entry);
  }

  /** Takes back what was added since this user had so many entries, and gives it. */
  truncate(length: number): Entry[] {
    const removed = this.#own.splice(length);
    for (const entry of removed.toReversed()) this.#forget(entry);
    return removed;
  }

  mergeErasures(byUser: ErasuresByUser): void {
    for (const [digest, erasures] of byUser) {
      this.#erasuresByUser.set(digest, joinErasures(this.#erasuresByUser.get(digest) ?? NO_ERASURES, erasures));
    }
  }

  /** Drops the entries that a store has erased, here and in all that has copies of them. */
  drop(isErased: (entry: Entry) => boolean): void {
    const first = this.#own.findIndex(isErased);
    if (first < 0) return;
    const { erased = [], kept = [] } = Object.groupBy(this.truncate(first), (entry) =>
      isErased(entry) ? "erased" : "kept",
    );
    this.merge(kept);
    for (const reference of this.#forgetters ?? []) reference.deref()?.forget(erased);
  }

  /** Has an object told of this user's erased entries, without keeping it alive. Only a store erases any. */
  addForgetter(forgetter: Forgetter): void {
    if (!this.#root.onUse) return;
    this.#forgetters ??= new Set();
    const [references, reference] = [this.#forgetters, new WeakRef(forgetter)];
    references.add(reference);
    COLLECTED.register(forgetter, { references, reference });
  }

  /** Whether the entry's word means something else here. */
  contradicts({ word, json }: Entry): boolean {
    return this.#byWord.has(word) && this.jsonOf(word) !== json;
  }

  toJSON(): VaultData {
    const vaults = this === this.#root ? this.users : [this];
    for (const vault of vaults) vault.requireEntries();
    const entries = new Map(vaults.map((vault) => [vault === this ? undefined : vault.user, vault.#own]));
    const ownErasures = new Map(this.erasures === NO_ERASURES ? [] : [[this.#root.digest, this.erasures]]);
    const erasures = this === this.#root ? this.#erasuresByUser : ownErasures;
    return JSON.parse(VAULT_START + [...vaultPieces({ entries, erasures })].join(""));
  }

  #insert(entry: Entry): void {
    const { word, json } = entry;
    const earlier = this.#byWord.get(word);
    if (earlier) {
      if (this.contradicts(entry)) throw new TamisError("protect", `${word} stands for two different values.`);
      if ((entry.reach ?? REACH.sure) <= this.reachOf(word)) return;
    }
    if (this.#own.length === MAX_ENTRIES) {
      const advice = "Use keyed pseudonyms without a vault.";
      throw new TamisError("limit", `The vault is at its limit of 16 million entries. ${advice}`);
    }
    this.#own.push(entry);
    this.#byWord.set(word, entry);
    if (earlier) {
      this.#superseded ??= new Map();
      this.#superseded.set(entry, earlier);
      return;
    }
    this.#count(entry, 1);
    if (json === undefined) return;
    const { label, digits } = partsOf(word);
    const series: Series = this.#series.get(label) ?? { highest: [], pseudonyms: new Map() };
    this.#series.set(label, series);
    series.highest.push(Math.max(series.highest.at(-1) ?? 0, isKeyed(word) ? 0 : Number(digits)));
    if (!isKeyed(word) && !series.pseudonyms.has(json)) series.pseudonyms.set(json, word);
  }

  #forget(entry: Entry): void {
    const { word, json } = entry;
    const earlier = this.#superseded?.get(entry);
    if (earlier) {
      this.#superseded?.delete(entry);
      this.#byWord.set(word, earlier);
      return;
    }
    this.#byWord.delete(word);
    this.#count(entry, -1);
    if (json === undefined) return;
    const { label } = partsOf(word);
    const { highest, pseudonyms } = this.#series.get(label) as Series;
    highest.pop();
    if (pseudonyms.get(json) === word) pseudonyms.delete(json);
    if (highest.length === 0 && this.#series.delete(label)) this.#labels = [];
  }

  #count({ word, json }: Entry, step: 1 | -1): void {
    if (json === undefined) {
      const spelling = word.toUpperCase();
      const count = (this.#reserved.get(spelling) ?? 0) + step;
      if (count > 0) this.#reserved.set(spelling, count);
      else this.#reserved.delete(spelling);
      return;
    }
    this.#size += step;
    if (this !== this.#root) this.#root.#size += step;
    if (json[0] !== '"') this.#otherTypes += step;
    if (json[0] !== '"' || json.includes("\\")) this.#escapes += step;
  }
}
