import { type Alias, isAlias, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap } from "yaml";
import { TamisError, type Warn } from "../../value/errors.ts";
import { errorAt, positionAt } from "../../value/excerpt.ts";
import { LIMITS, tooDeep } from "../../value/limits.ts";
import {
  clone,
  isContainer,
  isNumber,
  isObject,
  type JsonObject,
  keysOf,
  setMember,
  type Value,
} from "../../value/value.ts";
import { writeJson } from "../json/write.ts";
import { detailsAt, type YamlDocument } from "./documents.ts";
import { CodeFinder } from "./numbers.ts";
import { NOT_FINITE, plainValue } from "./scalar.ts";
import { CORE, typedTag, typedText } from "./spelling.ts";
import type { Typed } from "./typed.ts";

interface Anchored {
  node: ParsedNode;
  /** Absent while the anchor's own content is being read. */
  value?: Value;
  /** About how many characters it takes, written out. */
  size: number;
  /** Levels of nesting within it. */
  height: number;
}

/** What a value counts for besides its text, so that a million empty lists are not free. */
const VALUE_SIZE = 16;

/** Aliases may add 32 MB, or 50 times the input where that is more. */
const expansionLimit = (input: number): number => Math.min(Math.max(32 * 1024 * 1024, 50 * input), LIMITS.memory);

const IS_OF_TAG = new Map<string | undefined, (value: Value) => boolean>([
  [`${CORE}null`, (value) => value === null],
  [`${CORE}bool`, (value) => typeof value === "boolean"],
  [`${CORE}int`, isNumber],
  [`${CORE}float`, (value) => value === null || isNumber(value)],
]);

const isMergeKey = (key: ParsedNode): boolean =>
  isScalar(key) && (key.tag ? key.tag === `${CORE}merge` : key.type === "PLAIN" && key.source === "<<");

function mergeTyped({ members }: Typed, sources: Typed | undefined): void {
  for (const source of sources?.items ?? [sources]) {
    for (const [name, member] of source?.members ?? []) members?.getOrInsert(name, member);
  }
}

/** Turns the documents of one text into values. It warns once of each kind of guess. */
export class Converter {
  private readonly anchors = new Map<string, Anchored>();
  private readonly noted = new Set<string>();
  readonly codes = new CodeFinder((message, offset) => this.noteType(message, offset));
  /** The keys on the way to the value at hand. */
  private readonly keys: string[] = [];
  private layers: YamlDocument["layers"] = new Map();
  private size = 0;
  private expanded = 0;
  private deepest = 0;

  /** @param typed From YAML to YAML, it takes how each node was typed. */
  constructor(
    private readonly text: string,
    private readonly warn: Warn,
    private readonly typed?: Map<ParsedNode | null, Typed>,
  ) {}

  document({ root, version, layers }: YamlDocument): Value {
    if (root && version === "1.1") {
      this.noteType("This YAML 1.1 is read as 1.2, where yes, no, on and off are text.", root.range[0]);
    }
    this.anchors.clear();
    this.layers = layers;
    return this.value(root, 0);
  }

  private value(node: ParsedNode | null, depth: number): Value {
    if (!node) return null;
    if (isAlias(node)) return this.expand(node, depth);
    if (!node.anchor) return this.content(node, depth);
    const anchored: Anchored = { node, size: 0, height: 0 };
    const { size, deepest } = this;
    this.anchors.set(node.anchor, anchored);
    this.deepest = depth;
    anchored.value = this.content(node, depth);
    anchored.size = this.size - size;
    anchored.height = this.deepest - depth;
    this.deepest = Math.max(this.deepest, deepest);
    return anchored.value;
  }

  private content(node: Exclude<ParsedNode, Alias.Parsed>, depth: number): Value {
    this.size += VALUE_SIZE;
    const loneTag = this.typed && this.loneTag(node);
    if (loneTag) {
      this.typed?.set(node, { text: loneTag });
      return loneTag;
    }
    const typed = this.spell(node);
    if (node.tag && node.tag !== "!" && !node.tag.startsWith(CORE) && !typed?.tag) {
      const reason = this.typed ? "where they are no plain names" : "since JSON has none";
      this.note(`Custom tags are dropped, ${reason}. The values that they mark are kept.`, node);
    }
    if (isScalar(node)) return this.scalar(node);
    this.reach(depth + 1, node);
    const full = (this.layers.get(node.srcToken) as typeof node | undefined) ?? node;
    if (!isSeq(full)) return this.mapping(full, depth + 1, typed);
    const items: Value[] = [];
    for (const item of full.items) items.push(this.value(item, depth + 1));
    if (typed) typed.items = full.items.map((item) => this.typed?.get(item) ?? {});
    return items;
  }

  /** A tag with no value may be a password that starts with `!`. As a string, it passes through protection. */
  private loneTag(node: ParsedNode): string | undefined {
    const isEmpty = isScalar(node) && node.type === "PLAIN" && node.source === "";
    const isCustom = node.tag !== "!" && node.tag !== `${CORE}str` && !IS_OF_TAG.has(node.tag);
    return isEmpty && isCustom ? typedTag(node) : undefined;
  }

  private spell(node: ParsedNode): Typed | undefined {
    return this.typed?.getOrInsertComputed(node, () => {
      const tag = typedTag(node);
      // Without its tag, a scalar would be read as another type.
      const isSpelled = isScalar(node) && (tag !== undefined || node.tag === undefined);
      return { tag, text: isSpelled ? typedText(node, this.text) : undefined };
    });
  }

  private scalar(node: Scalar.Parsed): Value {
    const { source, tag, type } = node;
    this.size += source.length;
    const isOfTag = IS_OF_TAG.get(tag);
    // JSON has no type for `!!binary` or `!!timestamp`, so they too stay as typed.
    if (!isOfTag && (tag || type !== "PLAIN")) return source;
    // As null, it couldn't be told from a null that a rule has put in its place.
    if (this.typed && NOT_FINITE.test(source) && (!tag || tag === `${CORE}float`)) return source;
    const value = plainValue(source, isOfTag !== undefined, (message) => this.noteType(message, node.range[0]));
    if (isOfTag && !isOfTag(value)) throw this.fail("The value doesn't fit its tag. Remove the tag.", node);
    return isNumber(value) && !isOfTag ? this.codes.read(value, source, this.keys, node.range[0]) : value;
  }

  private mapping({ items }: YAMLMap.Parsed, depth: number, typed: Typed | undefined): JsonObject {
    if (typed) typed.members = new Map();
    const object: JsonObject = {};
    const own = new Set<string>();
    for (const { key, value } of items) {
      if (isMergeKey(key)) {
        this.merge(object, this.value(value, depth), key);
        if (typed) mergeTyped(typed, this.typed?.get(value));
        continue;
      }
      const name = this.key(key, depth);
      if (own.has(name)) this.note("A key is repeated; its last value is kept.", key);
      own.add(name);
      this.keys.push(name);
      setMember(object, name, this.value(value, depth));
      this.keys.pop();
      typed?.members?.set(name, { key: isScalar(key) ? this.spell(key) : undefined, value: this.typed?.get(value) });
    }
    return object;
  }

  /** yaml.org/type/merge.html: a mapping's own keys win, then those of the earliest source. */
  private merge(object: JsonObject, sources: Value, key: ParsedNode): void {
    for (const source of Array.isArray(sources) ? sources : [sources]) {
      if (!isObject(source)) throw this.fail("<< takes a mapping or a list of them. Quote it to use it as a key.", key);
      for (const name of keysOf(source)) if (!Object.hasOwn(object, name)) setMember(object, name, source[name]);
    }
  }

  /** A key is text as it was typed, so that `1.0` and `1.00` stay two keys. */
  private key(node: ParsedNode, depth: number): string {
    if (isScalar(node) && !node.anchor) {
      this.size += node.source.length;
      return node.source;
    }
    const value = this.value(node, depth);
    if (isScalar(node)) return node.source;
    if (isContainer(value))
      this.note("A list or mapping is used as a key, and is read as text. Quote any {{ }}.", node);
    if (isAlias(node)) return typeof value === "string" ? value : writeJson(value);
    // Written as JSON, keys within keys would double their backslashes at each level.
    const typed = this.text.slice(node.range[0], node.range[1]).trim();
    this.spend(typed.length, node);
    return typed;
  }

  private expand(alias: Alias.Parsed, depth: number): Value {
    const anchored = this.anchors.get(alias.source);
    if (!anchored) throw this.fail("No anchor of this name comes before. If this is text, put it in quotes.", alias);
    if (anchored.value === undefined) throw this.fail("The alias is inside its own anchor: JSON has no cycles.", alias);
    this.reach(depth + anchored.height, alias);
    this.spend(anchored.size, alias);
    this.typed?.set(alias, this.typed.get(anchored.node) ?? {});
    return clone(anchored.value);
  }

  private reach(depth: number, node: ParsedNode): void {
    if (depth > LIMITS.depth) throw tooDeep(detailsAt(this.text, node.range[0]));
    this.deepest = Math.max(this.deepest, depth);
  }

  private spend(size: number, node: ParsedNode): void {
    this.size += size;
    this.expanded += size;
    if (this.expanded <= expansionLimit(this.text.length)) return;
    const message = "The aliases expand past the limit: 32 MB or 50 times the input, and 256 MB at most.";
    throw new TamisError("limit", message, detailsAt(this.text, node.range[0]));
  }

  private fail(message: string, node: ParsedNode): TamisError {
    return errorAt(message, this.text, node.range[0]);
  }

  private note(message: string, node: ParsedNode): void {
    this.noteAt(message, node.range[0]);
  }

  /** A guess at a scalar's type doesn't matter where it is written as it was typed. */
  private noteType(message: string, offset: number): void {
    if (!this.typed) this.noteAt(message, offset);
  }

  private noteAt(message: string, offset: number): void {
    if (this.noted.has(message)) return;
    this.noted.add(message);
    this.warn({ message, line: positionAt(this.text, offset).line });
  }
}
