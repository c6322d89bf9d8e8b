import { didYouMean } from "../value/suggest.ts";
import { isContainer, keysOf, type Value } from "../value/value.ts";

const MAX_VISITED_MEMBERS = 50_000;
const MAX_SAMPLED_KEYS = 2000;
/** A key that looks like a field's name. Any other may be data, such as an email address, and must not be shown. */
const FIELD_NAME = /^[$@]?[\p{L}_][\p{L}_ -]{0,40}(?:\d{1,3}[\p{L}_ -]{0,20})?$/u;

/** The keys near the start of a document, kept to tell what a path that matched nothing may have meant. */
export class KeySample {
  private readonly keys = new Set<string>();
  private left = MAX_VISITED_MEMBERS;

  addKey(key: string | undefined): void {
    if (this.left-- > 0 && key !== undefined && this.keys.size < MAX_SAMPLED_KEYS && key.length < 100)
      this.keys.add(key);
  }

  /** Takes the keys in a value, at any depth. */
  addWithin(value: Value): void {
    if (this.left <= 0 || !isContainer(value)) return;
    for (const step of Array.isArray(value) ? value.keys() : keysOf(value)) {
      if (this.left <= 0) return;
      this.addKey(typeof step === "string" ? step : undefined);
      this.addWithin((value as Record<string, Value>)[step]);
    }
  }

  /** ` Did you mean "email"?` for the first of `names` that is absent but close to a key, or nothing. */
  suggestion(names: readonly string[]): string {
    const candidates = [...this.keys].filter((key) => FIELD_NAME.test(key));
    for (const name of names) {
      const hint = this.keys.has(name) ? "" : didYouMean(name, candidates);
      if (hint) return hint;
    }
    return "";
  }
}
