import { stepText } from "../value/pointer.ts";
import { nearest } from "../value/suggest.ts";
import { isContainer, keysOf, type Value } from "../value/value.ts";
import { isFieldName, MAX_SAMPLED_KEYS, MAX_VISITED_MEMBERS } from "./key-sample.ts";

const MAX_SUGGESTIONS = 3;
const EVERY_ITEM = "[*]";

/** A path's keys, without its indexes and whatever its punctuation. */
const keysIn = (path: string): string[] =>
  path
    .replace(/\[(?:\*|-?\d+)\]/g, "")
    .split(/[.[\]'"$]+/)
    .filter(Boolean);

/** A key as a step of a field. Spaces and hyphens need no quotes there. */
const stepOf = (key: string): string => (key.includes(".") ? stepText(key) : `.${key}`);

/** Escaping a field that has quotes of its own would give text that can't be copied. */
const shownField = (field: string): string => (field.includes('"') ? field : `"${field}"`);

/** The fields of the first records, kept to tell what a field that matched nothing may have meant. */
export class FieldSample {
  isEmpty = true;
  private hasOnlyLists = true;
  private readonly paths = new Set<string>();
  private left = MAX_VISITED_MEMBERS;

  /** Whether more records would change nothing. */
  get isComplete(): boolean {
    return this.left <= 0 && !this.hasOnlyLists;
  }

  add(record: Value): void {
    this.isEmpty = false;
    this.hasOnlyLists &&= Array.isArray(record);
    this.addWithin(record, "");
  }

  /** ` Did you mean "user.login"?`, with the nearest fields first, or nothing. */
  suggestion(path: string): string {
    const wanted = keysIn(path);
    const sampled = [...this.paths].sort((a, b) => a.length - b.length);
    const nearestBy = (partOf: (keys: string[]) => string): string[] => {
      const parts = sampled.map((each) => partOf(keysIn(each)));
      const best = nearest(partOf(wanted), parts);
      return sampled.filter((_, index) => parts[index] === best);
    };
    const alike = nearestBy((keys) => keys.join("."));
    if (this.hasOnlyLists && alike[0]?.startsWith(EVERY_ITEM)) {
      return ` Each match is a list, so end the matcher in ${EVERY_ITEM} for its items.`;
    }
    const names = new Set([...alike, ...nearestBy((keys) => keys.at(-1) ?? "")]);
    const quoted = [...names].slice(0, MAX_SUGGESTIONS).map(shownField);
    return quoted.length > 0 ? ` Did you mean ${quoted.join(" or ")}?` : "";
  }

  private addWithin(value: Value, path: string): void {
    if (!isContainer(value)) return;
    for (const step of Array.isArray(value) ? value.keys() : keysOf(value)) {
      if (this.left-- <= 0) return;
      if (typeof step === "string" && !step.split(".").every(isFieldName)) continue;
      const inner = path + (typeof step === "string" ? stepOf(step) : EVERY_ITEM);
      if (typeof step === "string" && this.paths.size < MAX_SAMPLED_KEYS) this.paths.add(inner.replace(/^\./, ""));
      this.addWithin((value as Record<string, Value>)[step], inner);
    }
  }
}
