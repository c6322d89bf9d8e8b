/**
 * Holds a document so that each repeated value is there once: `[{"a":1},{"a":1}]` is an array node whose two children
 * are the same object node. Of a very long array it holds a sample, from which the encoder plans. The other items
 * become nodes only while they are written, so time and memory stay near those of writing JSON.
 */

import { HeapWatch } from "../../../value/heap.ts";
import { LIMITS, tooDeep, tooLarge } from "../../../value/limits.ts";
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
import { Container, type Kind, NONE, Node, type Site } from "./node.ts";

/** Engines cap a Map at about 16 million entries. Past this many, a repeat goes unnoticed, which only costs tokens. */
const MAX_ENTRIES = 8_000_000;
/** An array with more items than this, far more than a model can take, is sampled. */
const MAX_PLANNED_ITEMS = 16_384;
/** The sample is made of runs, so that it doesn't miss every other item where two kinds take turns. */
const RUN_ITEMS = 61;
const MIN_MAP_MEMBERS = 12;
const RECENT_KEY_LISTS = 6;
/** What a node takes, with its entries in the indexes and the plan. */
const NODE_BYTES = 200;

interface KeyList {
  id: number;
  keys: string[];
}

/** Whether an object lists records by name or id, rather than being one. */
function isMap(object: JsonObject, keys: readonly string[]): boolean {
  return keys.length >= MIN_MAP_MEMBERS && keys.filter((key) => isObject(object[key])).length >= 0.9 * keys.length;
}

const isSampled = (index: number, length: number): boolean =>
  Math.floor(index / RUN_ITEMS) % Math.ceil(length / MAX_PLANNED_ITEMS) === 0;

function itemSiteOf({ key, lists, outer }: Site, length: number): Site {
  return { key, isItem: true, isListed: length > 1, lists: length > 1 ? lists + 1 : lists, outer };
}

function isSame<T>(ours: readonly T[], theirs: readonly T[]): boolean {
  if (ours.length !== theirs.length) return false;
  for (let i = 0; i < ours.length; i++) if (ours[i] !== theirs[i]) return false;
  return true;
}

export class Graph {
  readonly root: Node;
  /** Each container comes after all that it holds. */
  readonly containers: Container[] = [];
  readonly strings: Node[] = [];
  /** A little under the characters of the minified JSON, as far as it has been seen. */
  size = 0;
  nextId = 0;
  /** Once the plan is made, new nodes are not kept. */
  private isClosed = false;
  private readonly knownStrings = new Map<Primitive, Node>();
  private readonly knownLiterals = new Map<Primitive, Node>();
  private readonly contents = new Map<number, Container>();
  private readonly keyLists = new Map<string, KeyList>();
  /** By depth, since an object mostly has the keys of one shortly before it. */
  private readonly recentKeyLists: KeyList[][] = [];
  /** An index that grows holds its old table and its new one at once. */
  private readonly heap = new HeapWatch(0.25);

  constructor(value: Value) {
    this.root = this.add(value, { key: "", isItem: false, isListed: false, lists: 0, outer: undefined }, undefined, 0);
  }

  leaf(value: Primitive): Node {
    if (typeof value === "string") {
      const found = this.knownStrings.get(value);
      if (found) return found;
      const node = new Node(this.nextId++, "string", value);
      if (!this.isClosed) this.strings.push(node);
      return this.remember(this.knownStrings, value, node);
    }
    // A Map takes 0 and -0 for one key, and two equal exact numbers for two.
    const key = isNumber(value) && (value === 0 || typeof value === "object") ? numberText(value) : value;
    const found = this.knownLiterals.get(key);
    if (found) return found;
    return this.remember(
      this.knownLiterals,
      key,
      new Node(this.nextId++, isNumber(value) ? "number" : "word", String(key)),
    );
  }

  /** Visits all the items of an array, in the sample or not. */
  forEachItem({ whole, children, site }: Container, visit: (item: Node) => void): void {
    if (!whole) {
      for (const child of children) visit(child);
      return;
    }
    const { items, depth } = whole;
    this.isClosed = true;
    const itemSite = itemSiteOf(site, items.length);
    let next = 0;
    items.forEach((item, index) => {
      visit(isSampled(index, items.length) ? children[next++] : this.add(item, itemSite, undefined, depth + 1));
    });
  }

  private add(value: Value, site: Site, ownKey: string | undefined, depth: number): Node {
    if (!isContainer(value)) return this.addLeaf(value);
    if (depth >= LIMITS.depth) throw tooDeep();
    this.grow(2);
    if (Array.isArray(value)) return this.addArray(value, site, depth);
    const { id, keys } = this.keyList(keysOf(value), depth);
    const entrySite = isMap(value, keys) ? itemSiteOf(site, keys.length) : undefined;
    const children = new Array<Node>(keys.length);
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      const member = value[key];
      this.size += key.length + 1;
      if (!isContainer(member)) children[i] = this.addLeaf(member);
      else
        children[i] = this.add(
          member,
          entrySite ?? { key, isItem: false, isListed: false, lists: site.lists, outer: site },
          key,
          depth + 1,
        );
    }
    const node = this.container("object", id, children, keys, site);
    node.isMap = entrySite !== undefined;
    node.ownKey ??= ownKey;
    return node;
  }

  private addArray(items: Value[], site: Site, depth: number): Node {
    const itemSite = itemSiteOf(site, items.length);
    const isLong = items.length > MAX_PLANNED_ITEMS;
    const sample = isLong ? items.filter((_, index) => isSampled(index, items.length)) : items;
    const children = new Array<Node>(sample.length);
    for (let i = 0; i < sample.length; i++) children[i] = this.add(sample[i], itemSite, undefined, depth + 1);
    if (!isLong) return this.container("array", -1, children, NONE, site);
    // Equal samples don't make equal arrays, so it is like no other.
    const node = new Container(this.nextId++, "array", children, NONE, site);
    node.whole = { items, depth };
    if (!this.isClosed) this.containers.push(node);
    return node;
  }

  private addLeaf(value: Primitive): Node {
    const node = this.leaf(value);
    this.grow(node.text.length);
    return node;
  }

  private grow(size: number): void {
    this.size += size;
    if (this.size > LIMITS.memory) throw tooLarge("Dense");
  }

  private remember<K, V>(map: Map<K, V>, key: K, value: V): V {
    if (this.isClosed) return value;
    this.heap.add(NODE_BYTES);
    if (map.size < MAX_ENTRIES) map.set(key, value);
    return value;
  }

  private keyList(keys: string[], depth: number): KeyList {
    this.recentKeyLists[depth] ??= [];
    const recent = this.recentKeyLists[depth];
    for (const list of recent) if (isSame(keys, list.keys)) return list;
    const text = JSON.stringify(keys);
    const list = this.keyLists.get(text) ?? this.remember(this.keyLists, text, { id: this.nextId++, keys });
    if (recent.unshift(list) > RECENT_KEY_LISTS) recent.pop();
    return list;
  }

  private container(kind: Kind, keysId: number, children: Node[], keys: readonly string[], site: Site): Container {
    let hash = keysId;
    for (let i = 0; i < children.length; i++) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + children[i].id;
    // Thirty bits stay a small integer. Where two containers collide, the later one's repeats go unnoticed.
    hash &= 0x3fffffff;
    const found = this.contents.get(hash);
    if (found?.kind === kind && found.keys === keys && isSame(children, found.children)) {
      if (site.key !== found.site.key) found.otherKey ??= site.key;
      return found;
    }
    const node = new Container(this.nextId++, kind, children, keys, site);
    if (!this.isClosed) this.containers.push(node);
    return found ? node : this.remember(this.contents, hash, node);
  }
}
