import { parseJson } from "../../formats/json/parser.ts";
import { TamisError } from "../../value/errors.ts";
import { isNumber, isObject } from "../../value/value.ts";
import { REACH, type Reach } from "../known/reach.ts";
import type { Erasures, ErasuresByUser } from "./erasures.ts";
import { isPseudonym } from "./pseudonym-syntax.ts";

const VAULT_FORMAT = "tamis-vault";
export const VAULT_VERSION = 2;
export const VAULT_START = `{"format":"${VAULT_FORMAT}","version":${VAULT_VERSION},`;

const UNSURE = ["local", "guess", "likely"] as const;

/** The entries of one user, as JSON. */
interface UserData {
  /** Each pseudonym's string, or the JSON text of any other value. */
  pseudonyms: Record<string, string | { json: string }>;
  /** Words of the input, such as `address_1`, that are not to be taken for a pseudonym in another letter case. */
  literals: string[];
  /** The pseudonyms and literals that were made in each second, by its ISO 8601 time. Version 1 kept no times. */
  created?: Record<string, string[]>;
  /** The pseudonyms of values that no sure finding has had, by how far they are sought in later input. */
  unsure?: Partial<Record<(typeof UNSURE)[number], string[]>>;
}

/** A vault as JSON, with the unnamed user's entries at its top. It holds the real values, so keep it private. */
export interface VaultData extends UserData {
  format: "tamis-vault";
  version: number;
  users?: Record<string, UserData>;
  /** By the digest of each user's id, which is empty for the unnamed user. */
  erased?: Record<string, Erasures>;
}

/**
 * A pseudonym with the JSON text of its value or, without one, a literal. Entries never change, so a value that reaches
 * further than before gets another entry with the same word.
 */
export interface Entry {
  word: string;
  json: string | undefined;
  /** In seconds since 1970. */
  created: number | undefined;
  /** Default: sure. */
  reach?: Reach;
}

export type EntriesByUser = Map<string | undefined, readonly Entry[]>;

/** All that a vault stores, or a part of it. */
export interface VaultContents {
  entries: EntriesByUser;
  erasures: ErasuresByUser;
}

export const timeOf = (second: number): string => new Date(second * 1000).toISOString().replace(".000", "");

function* listed<Item>(items: Iterable<Item>, write: (item: Item) => string | false): Generator<string> {
  let comma = "";
  for (const item of items) {
    const text = write(item);
    if (!text) continue;
    yield comma + text;
    comma = ",";
  }
}

/** One entry for each word, which is its last. Only an unsure entry can have a later one. */
export function latestEntries(entries: readonly Entry[]): readonly Entry[] {
  const latest = new Map<string, Entry>();
  for (const entry of entries) if (entry.reach !== undefined || latest.has(entry.word)) latest.set(entry.word, entry);
  if (latest.size === 0) return entries;
  const written = new Set<Entry>();
  return entries.flatMap((entry) => {
    const last = latest.get(entry.word);
    if (!last) return entry;
    if (written.has(last)) return [];
    written.add(last);
    return last;
  });
}

function unsureMember(entries: readonly Entry[]): string {
  const unsure = entries.filter(({ reach }) => reach !== undefined);
  const wordsOf = (name: keyof typeof REACH): string[] =>
    unsure.filter(({ reach }) => reach === REACH[name]).map(({ word }) => word);
  const lists = UNSURE.map((name) => [name, wordsOf(name)]).filter(([, words]) => words.length > 0);
  return lists.length > 0 ? `,"unsure":${JSON.stringify(Object.fromEntries(lists))}` : "";
}

function* membersOf(all: readonly Entry[]): Generator<string> {
  const entries = latestEntries(all);
  const seconds = new Map<number, string[]>();
  yield '"pseudonyms":{';
  yield* listed(entries, ({ word, json, created }) => {
    if (created !== undefined && !seconds.get(created)?.push(word)) seconds.set(created, [word]);
    return json !== undefined && `"${word}":${json[0] === '"' ? json : JSON.stringify({ json })}`;
  });
  yield '},"literals":[';
  yield* listed(entries, ({ word, json }) => json === undefined && JSON.stringify(word));
  yield seconds.size > 0 ? '],"created":{' : "]";
  yield* listed(seconds, ([second, words]) => `"${timeOf(second)}":${JSON.stringify(words)}`);
  if (seconds.size > 0) yield "}";
  yield unsureMember(entries);
}

/** The rest of a vault's JSON after `VAULT_START`. It comes in pieces, since an object of a million keys is slow. */
export function* vaultPieces({ entries, erasures }: VaultContents): Generator<string> {
  yield* membersOf(entries.get(undefined) ?? []);
  const named = [...entries].filter(([user, its]) => user !== undefined && its.length > 0);
  for (const [index, [user, its]] of named.entries()) {
    yield `${index === 0 ? ',"users":{' : ","}${JSON.stringify(user)}:{`;
    yield* membersOf(its);
    yield "}";
  }
  if (named.length > 0) yield "}";
  if (erasures.size > 0) yield `,"erased":${JSON.stringify(Object.fromEntries(erasures))}`;
  yield "}";
}

/** @param name The subject of the error: "The vault v.json". */
function damaged(name: string): TamisError {
  const advice = "Use a backup of it, or start a new one.";
  return new TamisError("protect", `${name} is damaged, or is not a tamis vault. ${advice}`);
}

/** Checks what every form of a stored vault starts with. */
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

/** Throws anything at all if the data is not what its type says. */
function entriesOf({ pseudonyms, literals, created = {}, unsure = {} }: UserData): Entry[] {
  if (!isObject(pseudonyms) || !Array.isArray(literals)) throw new TypeError();
  const times = new Map<string, number>();
  for (const [time, words] of Object.entries(created)) {
    const second = Math.floor(Date.parse(time) / 1000);
    if (Number.isNaN(second)) throw new TypeError();
    for (const word of words) times.set(word, second);
  }
  const reaches = new Map(UNSURE.flatMap((name) => (unsure[name] ?? []).map((word) => [word, REACH[name]] as const)));
  const entries = Object.keys(pseudonyms).map((word): Entry => {
    const value: UserData["pseudonyms"][string] = pseudonyms[word];
    const json = typeof value === "string" ? JSON.stringify(value) : value.json.trim();
    if (!isPseudonym(word)) throw new TypeError();
    if (typeof value !== "string") parseJson(json);
    return { word, json, created: times.get(word), reach: reaches.get(word) };
  });
  if (literals.some((word) => typeof word !== "string" || Object.hasOwn(pseudonyms, word))) throw new TypeError();
  return entries.concat(literals.map((word) => ({ word, json: undefined, created: times.get(word) })));
}

/** Throws anything at all if the data is not what its type says. */
function erasuresOf(erased: Record<string, Erasures>): ErasuresByUser {
  const all = new Map(Object.entries(erased));
  for (const { time, highest } of all.values()) {
    if (!isObject(highest) || ![time, ...Object.values(highest)].every(Number.isInteger)) throw new TypeError();
  }
  return structuredClone(all);
}

/** Reads a serialized vault, parsed or not. */
export function contentsIn(source: unknown, name = "The vault"): VaultContents {
  const { encrypted, users = {}, erased = {}, ...own } = vaultEnvelope(source, name);
  if (encrypted !== undefined) throw new TamisError("protect", `${name} is encrypted. Open its file with its key.`);
  if (!isObject(users) || !isObject(erased)) throw damaged(name);
  try {
    const all = [[undefined, own], ...Object.entries(users)] as [string | undefined, unknown][];
    const entries = new Map(all.map(([user, data]) => [user, entriesOf(data as UserData)]));
    return { entries, erasures: erasuresOf(erased as unknown as Record<string, Erasures>) };
  } catch {
    // The cause could quote a value.
    throw damaged(name);
  }
}

/** Parts of one vault as a whole. An entry may then stand twice. */
export function joinContents(parts: readonly VaultContents[]): VaultContents {
  const entries = new Map<string | undefined, Entry[]>();
  for (const [user, added] of parts.flatMap((part) => [...part.entries])) {
    for (const entry of added) entries.getOrInsertComputed(user, () => []).push(entry);
  }
  return { entries, erasures: new Map(parts.flatMap((part) => [...part.erasures])) };
}

/** The text of a value that is held as JSON text, if it is a string or a number. */
export function scalarTextOf(json: string): string | undefined {
  const value = json[0] === '"' ? JSON.parse(json) : parseJson(json);
  return typeof value === "string" || isNumber(value) ? String(value) : undefined;
}
