import { LIMITS, memoryWatch, tooDeep, tooLarge } from "../../../value/limits.ts";
import { numberText } from "../../../value/number.ts";
import {
  isContainer,
  isNumber,
  isObject,
  type JsonObject,
  keysOf,
  type Primitive,
  type Value,
} from "../../../value/value.ts";
import type { Shape } from "./shapes.ts";
import { ABSENT_MARK } from "../syntax.ts";

export type Kind = "string" | "number" | "word" | "array" | "object";

/** Where a value first stands: under which key, and whether as one of many in that key's array or map. */
export interface Site {
  key: string;
  isItem: boolean;
  outer: Site | undefined;
}

const NONE: readonly never[] = [];

const hasKeys = (node: Node): boolean => node.keys.length > 0;
const holdsList = (node: Node): boolean => node.holdsList;

/** One distinct value, and what the encoder has decided about it. Equal values are the same node. */
export class Node {
  /** Whether it is an array of records, which takes a line for each, and whether one is anywhere in it. */
  readonly isList: boolean;
  readonly holdsList: boolean;
  /** Whether it is an object that lists records under their names or ids. */
  isMap = false;
  /** A key that it also stands under, besides that of its first site. */
  otherKey: string | undefined;
  /** How often it stands where a reference could, and the most references on the way to such a place. */
  uses = 0;
  level = 0;
  /** How often it stands where no further reference is allowed. */
  deepUses = 0;
  /** Whether it is defined once and referred to. */
  isShared = false;
  /** Its cost, once that has been asked for. */
  tokens = 0;
  shape: Shape | undefined;
  /** Its index in each of its shape's columns. */
  row = 0;

  /** @param text A string itself, or the JSON text of another primitive. */
  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly text: string,
    readonly children: readonly Node[] = NONE,
    /** Objects with the same keys in the same order have the same array. */
    readonly keys: readonly string[] = NONE,
    readonly site?: Site,
  ) {
    this.isList = kind === "array" && children.length > 1 && children.some(hasKeys);
    this.holdsList = this.isList || (children !== NONE && children.some(holdsList));
  }
}

export const ABSENT = new Node(-1, "word", ABSENT_MARK);

/** Engines cap a Map at about 16 million entries. Past this many, a repeat goes unnoticed, which only costs tokens. */
const MOST_ENTRIES = 8_000_000;

function remember<K, V>(map: Map<K, V>, key: K, value: V): V {
  if (map.size < MOST_ENTRIES) map.set(key, value);
  return value;
}

interface KeyList {
  id: number;
  keys: string[];
}

const LEAST_MAP_SIZE = 12;
const RECENT_KEY_LISTS = 6;

/** Whether an object lists records by name or id, rather than being one. */
function isMap(object: JsonObject, keys: readonly string[]): boolean {
  return keys.length >= LEAST_MAP_SIZE && keys.filter((key) => isObject(object[key])).length >= 0.9 * keys.length;
}

/** A document in which every repeated value is held once. */
export class Graph {
  readonly root: Node;
  /** Each container comes after all that it holds. */
  readonly containers: Node[] = [];
  readonly leaves: Node[] = [];
  /** A little under the characters of the minified JSON. */
  size = 0;
  private readonly strings = new Map<Primitive, Node>();
  private readonly literals = new Map<Primitive, Node>();
  private readonly contents = new Map<number, Node>();
  private readonly keyLists = new Map<string, KeyList>();
  /** By depth, since an object mostly has the keys of one shortly before it. */
  private readonly recentKeyLists: KeyList[][] = [];
  private nextId = 0;

  constructor(value: Value) {
    this.root = this.add(value, { key: "", isItem: false, outer: undefined }, 0);
  }

  leaf(value: Primitive): Node {
    const isString = typeof value === "string";
    const known = isString ? this.strings : this.literals;
    // A Map takes 0 and -0 for one key, and two equal exact numbers for two.
    const key = isNumber(value) && (value === 0 || typeof value === "object") ? numberText(value) : value;
    const found = known.get(key);
    if (found) return found;
    const node = new Node(this.nextId++, isString ? "string" : isNumber(value) ? "number" : "word", String(key));
    this.leaves.push(node);
    return remember(known, key, node);
  }

  private add(value: Value, site: Site, depth: number): Node {
    if (!isContainer(value)) return this.addLeaf(value);
    if (depth >= LIMITS.depth) throw tooDeep();
    this.grow(2);
    if (Array.isArray(value)) {
      const itemSite = { key: site.key, isItem: true, outer: site.outer };
      const children = value.map((item) => this.add(item, itemSite, depth + 1));
      return this.container("array", -1, children, NONE, site);
    }
    const { id, keys } = this.keyList(keysOf(value), depth);
    const entrySite = isMap(value, keys) ? { ...site, isItem: true } : undefined;
    // `map` makes an array of the right size, where `push` would leave room for 16 more in each.
    const children = keys.map((key) => {
      const member = value[key];
      this.grow(key.length + 1);
      if (!isContainer(member)) return this.addLeaf(member);
      return this.add(member, entrySite ?? { key, isItem: false, outer: site }, depth + 1);
    });
    const node = this.container("object", id, children, keys, site);
    node.isMap = entrySite !== undefined;
    return node;
  }

  private addLeaf(value: Primitive): Node {
    const node = this.leaf(value);
    this.grow(node.text.length);
    return node;
  }

  private grow(size: number): void {
    if ((this.size + size) >> 19 !== this.size >> 19) memoryWatch.check();
    this.size += size;
    if (this.size > LIMITS.memory) throw tooLarge("Dense");
  }

  private keyList(keys: string[], depth: number): KeyList {
    this.recentKeyLists[depth] ??= [];
    const recent = this.recentKeyLists[depth];
    for (const list of recent) {
      if (list.keys.length === keys.length && keys.every((key, index) => key === list.keys[index])) return list;
    }
    const text = JSON.stringify(keys);
    const list = this.keyLists.get(text) ?? remember(this.keyLists, text, { id: this.nextId++, keys });
    if (recent.unshift(list) > RECENT_KEY_LISTS) recent.pop();
    return list;
  }

  private container(kind: Kind, keysId: number, children: Node[], keys: readonly string[], site: Site): Node {
    let hash = keysId;
    for (const { id } of children) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + id;
    // Thirty bits stay a small integer. Where two containers collide, the later one's repeats go unnoticed.
    hash &= 0x3fffffff;
    const found = this.contents.get(hash);
    const isSame = found?.kind === kind && found.keys === keys && found.children.length === children.length;
    if (isSame && children.every((child, index) => child === found.children[index])) {
      if (site.key !== found.site?.key) found.otherKey ??= site.key;
      return found;
    }
    const node = new Node(this.nextId++, kind, "", children, keys, site);
    this.containers.push(node);
    return found ? node : remember(this.contents, hash, node);
  }
}
