import { didYouMean } from "../value/suggest.ts";
import { isContainer, keysOf, type Value } from "../value/value.ts";
import type { Frame } from "./rule-stage.ts";

export const MAX_VISITED_MEMBERS = 50_000;
export const MAX_SAMPLED_KEYS = 2000;
const FIELD_NAME = /^[$@]?[\p{L}_][\p{L}_ -]{0,40}(?:\d{1,3}[\p{L}_ -]{0,20})?$/u;

/** Whether a key looks like a field's name. Any other may be data, such as an email address, and must not be shown. */
export const isFieldName = (key: string): boolean => FIELD_NAME.test(key);

/** Stands for the root where a list is known by its key. */
export const ROOT_KEY = "$";

/** The key of the list that an open container is or, if it is an object, of which it is an item. */
function listOf(frame: Frame): string | undefined {
  const list = frame.kind === "array" ? frame : frame.parent;
  if (list?.kind !== "array") return undefined;
  return list.parent ? list.key : ROOT_KEY;
}

/** The keys near the start of a document, kept to tell what a path that matched nothing may have meant. */
export class KeySample {
  /** Each key, and the keys of the lists whose items have it. */
  private readonly keys = new Map<string, Set<string>>();
  private left = MAX_VISITED_MEMBERS;

  get isComplete(): boolean {
    return this.left <= 0;
  }

  /** Takes the key of a container that is being opened. */
  addKey(key: string | undefined, parent: Frame | undefined): void {
    this.add(key, parent && listOf(parent));
  }

  /** Takes the keys in a document, or in a batch of an open container, at any depth. */
  addMembers(value: Value, frame: Frame | undefined): void {
    const ofRoot = Array.isArray(value) ? ROOT_KEY : undefined;
    this.addWithin(value, frame ? listOf(frame) : ofRoot);
  }

  isInItemsOf(list: string, key: string): boolean {
    return this.keys.get(key)?.has(list) === true;
  }

  /** ` Did you mean "email"?` for the first of `names` that is absent but close to a key, or nothing. */
  suggestion(names: readonly string[], except: readonly string[] = []): string {
    const candidates = [...this.keys.keys()].filter((key) => isFieldName(key) && !except.includes(key));
    for (const name of names) {
      const hint = this.keys.has(name) ? "" : didYouMean(name, candidates);
      if (hint) return hint;
    }
    return "";
  }

  private add(key: string | undefined, list: string | undefined): void {
    if (this.left-- <= 0 || key === undefined || this.keys.size >= MAX_SAMPLED_KEYS || key.length >= 100) return;
    const lists = this.keys.getOrInsertComputed(key, () => new Set());
    if (list !== undefined) lists.add(list);
  }

  /** @param list The key of the list that the value is, or of which it is an item. */
  private addWithin(value: Value, list: string | undefined): void {
    if (this.left <= 0 || !isContainer(value)) return;
    for (const step of Array.isArray(value) ? value.keys() : keysOf(value)) {
      if (this.left <= 0) return;
      const member = (value as Record<string, Value>)[step];
      const key = typeof step === "string" ? step : undefined;
      this.add(key, list);
      const ofObject = key === undefined ? list : undefined;
      this.addWithin(member, Array.isArray(member) ? key : ofObject);
    }
  }
}
