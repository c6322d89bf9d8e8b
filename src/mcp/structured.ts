import type { ResultText } from "../conversation/results.ts";
import { documentIn } from "../formats/json/in-text.ts";
import {
  equal,
  getMember,
  isContainer,
  isObject,
  type JsonObject,
  keysOf,
  objectOr,
  setMember,
  sizeOf,
  type Value,
} from "../value/value.ts";

/** What a result's blocks and sources have become, in their order. */
export interface Protected {
  blocks: Value[];
  /** What each source holds: its document, or else its text. */
  values: Value[];
  texts: string[];
}

/** Gives `undefined` for what the rules have removed. */
type Rebuild = (hidden: Protected) => Value | undefined;

/** A wrapper is small, and each member that is tried costs a pass over the texts. */
const MAX_PROBES = 64;

/**
 * Structured content, split into what repeats the result's blocks and the rest. Servers wrap what they repeat, as in
 * `{"entities": […]}` or `{"content": "[…]"}`, where rules that were written for the text would miss it. So a repeat is
 * never protected itself: it takes what became of the text.
 */
export class Structured {
  /** What no block carries. */
  readonly rest: Value | undefined;
  private readonly repeats: { keys: string[]; rebuild: Rebuild }[] = [];
  /** The first members of the texts' objects. */
  private readonly members: { index: number; key: string; value: Value }[];
  private probes = 0;

  constructor(
    private readonly content: Value,
    private readonly blocks: Value[],
    private readonly sources: ResultText[],
  ) {
    this.members = sources
      .flatMap(({ document }, index) =>
        Object.entries(objectOr(document)).map(([key, value]) => ({ index, key, value })),
      )
      .slice(0, MAX_PROBES);
    this.rest = this.split(content, []);
  }

  /** The content again, from the protected rest and the protected blocks. */
  rebuild(rest: Value | undefined, hidden: Protected, protectKey: (key: string) => string): Value {
    const holder: JsonObject = { root: rest ?? {} };
    for (const { keys, rebuild } of this.repeats) {
      const value = rebuild(hidden);
      if (value === undefined) continue;
      const path = ["root", ...keys.map(protectKey)];
      let owner = holder;
      for (const key of path.slice(0, -1)) {
        const member = Object.hasOwn(owner, key) && isObject(owner[key]) ? { ...owner[key] } : {};
        setMember(owner, key, member);
        owner = member;
      }
      setMember(owner, path[path.length - 1], value);
    }
    // A rule may have replaced the root, and most clients take nothing but an object.
    return isObject(this.content) && !isObject(holder.root) ? { result: holder.root } : holder.root;
  }

  private split(value: Value, keys: string[]): Value | undefined {
    if (this.probes++ >= MAX_PROBES) return value;
    const rebuild = this.repeatOf(value, keys);
    if (rebuild) {
      this.repeats.push({ keys, rebuild });
      return undefined;
    }
    if (!isObject(value) || keysOf(value).length === 0) return value;
    const rest: JsonObject = {};
    for (const key of keysOf(value)) {
      const member = this.split(value[key], [...keys, key]);
      if (member !== undefined) setMember(rest, key, member);
    }
    return keysOf(rest).length > 0 ? rest : undefined;
  }

  private repeatOf(value: Value, keys: string[]): Rebuild | undefined {
    // Among several scalars, one that reads like the text may do so by chance.
    const isAlone = keys.length === 0 || keysOf(this.content as JsonObject).length === 1;
    if (!isContainer(value) && typeof value !== "string" && !isAlone) return undefined;
    const index = this.sourceOf(value);
    if (index >= 0) return this.follow(value, index, keys);
    return this.listOf(value, keys) ?? this.memberOf(value, keys);
  }

  private sourceOf(value: Value): number {
    const index = this.sources.findIndex((source) => repeats(value, source));
    // The same JSON may be laid out differently.
    const document = index < 0 && typeof value === "string" ? documentIn(value) : undefined;
    return document ? this.sources.findIndex((source) => repeats(document, source)) : index;
  }

  private listOf(value: Value, keys: string[]): Rebuild | undefined {
    const { blocks, sources } = this;
    if (!Array.isArray(value) || value.length === 0) return undefined;
    if (equal(value, blocks)) return (hidden) => hidden.blocks;
    // The Python SDK sends a list as one text for each item.
    if (value.length !== sources.length || !value.every((item, at) => repeats(item, sources[at]))) return undefined;
    const parts = value.map((item, at) => this.follow(item, at, keys));
    return (hidden) => parts.map((part) => part(hidden) as Value);
  }

  /** A repeat of one member of a text's object. Under the same key in both, the rules find the value as it is. */
  private memberOf(value: Value, keys: string[]): Rebuild | undefined {
    if (!isContainer(value) || sizeOf(value) === 0) return undefined;
    const found = this.members.find((member) => equal(value, member.value));
    if (!found || equal(keys, [found.key])) return undefined;
    return ({ values }) => getMember(objectOr(values[found.index]), found.key);
  }

  private follow(original: Value, index: number, keys: string[]): Rebuild {
    const source = this.sources[index];
    if (keys.length > 0) source.keys ??= keys;
    return ({ values, texts }) => {
      if (source.document === undefined) return texts[index] === source.text ? original : texts[index];
      if (typeof original !== "string") return values[index];
      return texts[index];
    };
  }
}

function repeats(value: Value, { text, document }: ResultText): boolean {
  return isContainer(value) ? equal(value, document) : String(value) === text;
}
