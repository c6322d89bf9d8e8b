import { LIMITS, tooDeep, tooLarge } from "../../value/limits.ts";
import { numberText } from "../../value/number.ts";
import { isContainer, isNumber, keysOf, type Primitive, type Value } from "../../value/value.ts";
import type { Shape } from "./shapes.ts";
import { ABSENT_MARK } from "./syntax.ts";

export type Kind = "string" | "number" | "word" | "array" | "object";

/** Where a value first stands: under which key, and whether as an item of that key's array. */
export interface Site {
  key: string;
  isItem: boolean;
  outer: Site | undefined;
}

const NONE: readonly never[] = [];

/** One distinct value, and what the encoder has decided about it. Equal values are the same node. */
export class Node {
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
  ) {}
}

export const ABSENT = new Node(-1, "word", ABSENT_MARK);

/** Engines cap a Map at about 16 million entries. Past this many, a repeat goes unnoticed, which only costs tokens. */
const MOST_ENTRIES = 8_000_000;

function remember<K, V>(map: Map<K, V>, key: K, value: V): V {
  if (map.size < MOST_ENTRIES) map.set(key, value);
  return value;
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
  private readonly contents = new Map<string, Node>();
  private readonly keyLists = new Map<string, { id: number; keys: string[] }>();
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
    const children: Node[] = [];
    this.grow(2);
    if (Array.isArray(value)) {
      const itemSite = { ...site, isItem: true };
      for (const item of value) children.push(this.add(item, itemSite, depth + 1));
      return this.container("array", -1, children, NONE, site);
    }
    const { id, keys } = this.keyList(keysOf(value));
    for (const key of keys) {
      const member = value[key];
      this.grow(key.length + 1);
      children.push(
        isContainer(member) ? this.add(member, { key, isItem: false, outer: site }, depth + 1) : this.addLeaf(member),
      );
    }
    return this.container("object", id, children, keys, site);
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

  private keyList(keys: string[]): { id: number; keys: string[] } {
    const text = JSON.stringify(keys);
    return this.keyLists.get(text) ?? remember(this.keyLists, text, { id: this.nextId++, keys });
  }

  private container(kind: Kind, keysId: number, children: Node[], keys: readonly string[], site: Site): Node {
    const content = `${keysId}:${children.map((child) => child.id).join()}`;
    const found = this.contents.get(content);
    if (found) return found;
    const node = new Node(this.nextId++, kind, "", children, keys, site);
    this.containers.push(node);
    return remember(this.contents, content, node);
  }
}
