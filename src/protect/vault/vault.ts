import { detached } from "../../value/detached.ts";
import { TamisError } from "../../value/errors.ts";
import { isKeyed, partsOf } from "./pseudonym-syntax.ts";
import { dataOf, type Entry, type VaultData } from "./vault-data.ts";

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
  readonly #root: MemoryVault;
  /** The entries of all users, in the order of their addition. */
  readonly #log: Entry[];
  readonly #users: Map<string, MemoryVault>;
  readonly #own: Entry[] = [];
  readonly #byWord = new Map<string, Entry>();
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
    this.#log = root ? root.#log : [];
    this.#users = root ? root.#users : new Map();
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

  get log(): readonly Entry[] {
    return this.#log;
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

  of(user: string | undefined): MemoryVault {
    if (user === undefined) return this.#root;
    if (!this.#users.has(user)) this.#users.set(user, new MemoryVault(user, this.#root));
    return this.#users.get(user) as MemoryVault;
  }

  jsonOf(pseudonym: string): string | undefined {
    return this.#byWord.get(pseudonym)?.json;
  }

  isLiteral(spelling: string): boolean {
    return this.#byWord.has(spelling) && this.jsonOf(spelling) === undefined;
  }

  isReserved(pseudonym: string): boolean {
    return Boolean(this.#reserved.get(pseudonym));
  }

  /** The value's numbered pseudonym, which is issued now if it has none. */
  numbered(label: string, json: string): string {
    const series = this.#series.get(label);
    const known = series?.pseudonyms.get(json);
    if (known !== undefined) return known;
    let number = (series?.highest.at(-1) ?? 0) + 1;
    while (this.isReserved(`${label}_${number}`)) number++;
    const pseudonym = `${label}_${number}`;
    this.add(pseudonym, json);
    return pseudonym;
  }

  /** Without a value, it notes a word of the input that looks like a pseudonym, so that it is never taken for one. */
  add(word: string, json?: string): void {
    if (this.#holds(word, json)) return;
    const created = Math.floor(Date.now() / 1000);
    this.#insert({ user: this.user, word: json === undefined ? detached(word) : word, json, created });
  }

  /** Adds the entries of any users: all of them or, on a conflict, none. */
  merge(entries: readonly Entry[]): void {
    const { length } = this.#log;
    try {
      for (const entry of entries) {
        const vault = this.of(entry.user);
        if (!vault.#holds(entry.word, entry.json)) vault.#insert(entry);
      }
    } catch (error) {
      this.truncate(length);
      throw error;
    }
  }

  /** Takes back what was added since the log had this length, and gives it. */
  truncate(length: number): Entry[] {
    const removed = this.#log.splice(length);
    for (const entry of removed.toReversed()) this.of(entry.user).#removeLast(entry);
    return removed;
  }

  toJSON(): VaultData {
    return dataOf(this.user === undefined ? this.#log : this.#own, this.user);
  }

  #holds(word: string, json: string | undefined): boolean {
    const known = this.#byWord.get(word);
    if (!known || known.json === json) return known !== undefined;
    const advice = "Vaults that were filled apart can be combined only if their pseudonyms are keyed.";
    throw new TamisError("protect", `${word} stands for two different values. ${advice}`);
  }

  #insert(entry: Entry): void {
    const { word, json } = entry;
    if (this.#own.length === MAX_ENTRIES) {
      const advice = "Use keyed pseudonyms without a vault.";
      throw new TamisError("limit", `The vault is at its limit of 16 million entries. ${advice}`);
    }
    this.#log.push(entry);
    this.#own.push(entry);
    this.#byWord.set(word, entry);
    this.#count(entry, 1);
    if (json === undefined) return;
    const { label, digits } = partsOf(word);
    const series: Series = this.#series.get(label) ?? { highest: [], pseudonyms: new Map() };
    this.#series.set(label, series);
    series.highest.push(Math.max(series.highest.at(-1) ?? 0, isKeyed(word) ? 0 : Number(digits)));
    if (!isKeyed(word) && !series.pseudonyms.has(json)) series.pseudonyms.set(json, word);
  }

  #removeLast(entry: Entry): void {
    const { word, json } = entry;
    this.#own.pop();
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
      this.#reserved.set(word.toUpperCase(), (this.#reserved.get(word.toUpperCase()) ?? 0) + step);
      return;
    }
    this.#size += step;
    if (this !== this.#root) this.#root.#size += step;
    if (json[0] !== '"') this.#otherTypes += step;
    if (json[0] !== '"' || json.includes("\\")) this.#escapes += step;
  }
}
