import { parseJson } from "../../formats/json/parser.ts";
import { TamisError } from "../../value/errors.ts";
import { isObject } from "../../value/value.ts";
import { detached } from "../bounded-cache.ts";
import type { Vault, VaultData } from "../options.ts";
import { isKeyed, isPseudonym, partsOf } from "./pseudonym-syntax.ts";

export const VAULT_FORMAT = "tamis-vault";
export const VAULT_VERSION = 1;
/** Just under what a Map can hold in V8. */
const MAX_ENTRIES = 16_000_000;
/** Lets one build of the package share the vault of another. */
const BRAND: unique symbol = Symbol.for("tamis.vault");

interface Series {
  next: number;
  /** The numbered pseudonyms, by the JSON text of their values. */
  pseudonyms: Map<string, string>;
}

/** Values are held as JSON text, which tells a number from a string and keeps no input alive. */
export class MemoryVault implements Vault {
  readonly #values = new Map<string, string>();
  /** The keys of `#values`, by position. */
  readonly #order: string[] = [];
  readonly #series = new Map<string, Series>();
  readonly #literals = new Set<string>();
  /** The literals in capitals. None of them is issued from now on. */
  readonly #reserved = new Set<string>();
  #rollbacks = 0;
  #hasOtherTypes = false;
  #hasEscapes = false;

  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }

  get size(): number {
    return this.#values.size;
  }

  /** Grows with every addition. */
  get revision(): number {
    return this.#values.size + this.#literals.size;
  }

  /** How often additions have been taken back. */
  get rollbacks(): number {
    return this.#rollbacks;
  }

  get labels(): string[] {
    return [...this.#series.keys()];
  }

  /** Whether any value is not a string. */
  get hasOtherTypes(): boolean {
    return this.#hasOtherTypes;
  }

  /** Whether any value is written otherwise in JSON than in text. */
  get hasEscapes(): boolean {
    return this.#hasEscapes;
  }

  jsonOf(pseudonym: string): string | undefined {
    return this.#values.get(pseudonym);
  }

  /** In the order of their addition. */
  pseudonymAt(index: number): string {
    return this.#order[index];
  }

  isLiteral(spelling: string): boolean {
    return this.#literals.has(spelling);
  }

  isReserved(pseudonym: string): boolean {
    return this.#reserved.has(pseudonym);
  }

  /** The value's numbered pseudonym, which is issued now if it has none. */
  numbered(label: string, json: string): string {
    const series = this.#seriesOf(label);
    const known = series.pseudonyms.get(json);
    if (known !== undefined) return known;
    while (this.#reserved.has(`${label}_${series.next}`)) series.next++;
    const pseudonym = `${label}_${series.next}`;
    this.add(pseudonym, json);
    return pseudonym;
  }

  add(pseudonym: string, json: string): void {
    const known = this.#values.get(pseudonym);
    if (known === json) return;
    if (known !== undefined || this.#literals.has(pseudonym)) throw conflict(pseudonym);
    this.#checkRoom();
    this.#values.set(pseudonym, json);
    this.#order.push(pseudonym);
    this.#hasOtherTypes ||= json[0] !== '"';
    this.#hasEscapes ||= json[0] !== '"' || json.includes("\\");
    const { label, digits } = partsOf(pseudonym);
    const series = this.#seriesOf(label);
    if (isKeyed(pseudonym)) return;
    series.next = Math.max(series.next, Number(digits) + 1);
    if (!series.pseudonyms.has(json)) series.pseudonyms.set(json, pseudonym);
  }

  /** Notes a word of the input that looks like a pseudonym, so that it is never taken for one. */
  addLiteral(spelling: string): void {
    if (this.#literals.has(spelling)) return;
    if (this.#values.has(spelling)) throw conflict(spelling);
    this.#checkRoom();
    const literal = detached(spelling);
    this.#literals.add(literal);
    this.#reserved.add(literal.toUpperCase());
  }

  /** Gives a function that takes back whatever is added from now on. */
  checkpoint(): () => void {
    const { size, revision } = this;
    return () => {
      if (this.revision === revision) return;
      const values = [...this.#values].slice(0, size);
      const literals = [...this.#literals].slice(0, revision - size);
      for (const collection of [this.#values, this.#series, this.#literals, this.#reserved]) collection.clear();
      this.#order.length = 0;
      this.#rollbacks++;
      this.#addAll(values, literals);
    };
  }

  /** Adds another vault's entries: all of them or, on a conflict, none. */
  merge(other: MemoryVault): void {
    const undo = this.checkpoint();
    try {
      this.#addAll(other.#values, other.#literals);
    } catch (error) {
      undo();
      throw error;
    }
  }

  toJSON(): VaultData {
    const pseudonyms: VaultData["pseudonyms"] = {};
    for (const [pseudonym, json] of this.#values) pseudonyms[pseudonym] = json[0] === '"' ? JSON.parse(json) : { json };
    return { format: VAULT_FORMAT, version: VAULT_VERSION, pseudonyms, literals: [...this.#literals] };
  }

  #addAll(values: Iterable<[string, string]>, literals: Iterable<string>): void {
    for (const [pseudonym, json] of values) this.add(pseudonym, json);
    for (const literal of literals) this.addLiteral(literal);
  }

  #seriesOf(label: string): Series {
    const series = this.#series.get(label) ?? { next: 1, pseudonyms: new Map() };
    this.#series.set(label, series);
    return series;
  }

  #checkRoom(): void {
    if (this.revision < MAX_ENTRIES) return;
    throw new TamisError(
      "limit",
      "The vault is at its limit of 16 million entries. Use keyed pseudonyms without a vault.",
    );
  }
}

function conflict(pseudonym: string): TamisError {
  const advice = "Vaults that were filled apart can be combined only if their pseudonyms are keyed.";
  return new TamisError("protect", `${pseudonym} stands for two different values. ${advice}`);
}

/** Checks what every form of a stored vault starts with. @param name The subject of an error: "The vault v.json". */
export function vaultEnvelope(source: unknown, name: string): Record<string, unknown> {
  let data = source;
  try {
    if (typeof source === "string") data = JSON.parse(source);
  } catch {
    throw damaged(name);
  }
  if (!isObject(data) || data.format !== VAULT_FORMAT || typeof data.version !== "number") throw damaged(name);
  if (data.version > VAULT_VERSION) {
    throw new TamisError("protect", `${name} was written by a newer version of tamis. Upgrade to open it.`);
  }
  return data;
}

function damaged(name: string): TamisError {
  return new TamisError(
    "protect",
    `${name} is damaged, or is not a tamis vault. Use a backup of it, or start a new one.`,
  );
}

/** Reads a serialized vault, parsed or not. */
export function parseVault(source: unknown, name = "The vault"): MemoryVault {
  const { pseudonyms, literals, encrypted } = vaultEnvelope(source, name);
  if (encrypted !== undefined) throw new TamisError("protect", `${name} is encrypted. Open its file with its key.`);
  if (!isObject(pseudonyms) || !Array.isArray(literals)) throw damaged(name);
  const vault = new MemoryVault();
  try {
    for (const [pseudonym, entry] of Object.entries(pseudonyms)) {
      if (!isPseudonym(pseudonym)) throw damaged(name);
      const json = typeof entry === "string" ? JSON.stringify(entry) : (entry as { json: string }).json.trim();
      if (typeof entry !== "string") parseJson(json);
      vault.add(pseudonym, json);
    }
    for (const literal of literals) vault.addLiteral(literal);
  } catch {
    // The cause could quote a value.
    throw damaged(name);
  }
  return vault;
}
