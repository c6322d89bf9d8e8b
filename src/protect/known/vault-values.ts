import { parseJson } from "../../formats/json/parser.ts";
import { isNumber } from "../../value/value.ts";
import { partsOf, spellingOf } from "../vault/pseudonym-syntax.ts";
import { LITERAL_KIND, type Pseudonyms } from "../vault/pseudonyms.ts";
import type { Entry } from "../vault/vault-data.ts";
import { formsOf, isFoundAnywhere } from "./distinctive.ts";
import type { KnownValues } from "./known-values.ts";
import type { KnownValue } from "./occurrence.ts";
import { WordIndex } from "./word-index.ts";

/** The kind and the text of what a pseudonym stands for, if that is a string or a number. */
export function kindAndTextOf(
  pseudonyms: Pseudonyms,
  pseudonym: string,
  json = pseudonyms.vault.jsonOf(pseudonym),
): [kind: string, text: string] | undefined {
  const kind = pseudonyms.kindOf(partsOf(pseudonym).label);
  if (json === undefined || kind === LITERAL_KIND) return undefined;
  const value = json[0] === '"' ? JSON.parse(json) : parseJson(json);
  return typeof value === "string" || isNumber(value) ? [kind, String(value)] : undefined;
}

/** Adds the values of the pseudonyms in a text that is about to be restored, since its reader may repeat them. */
export function addRestoredValues(known: KnownValues, pseudonyms: Pseudonyms, text: string): void {
  const syntax = pseudonyms.issuedSyntax;
  for (let match = syntax.next(text, 0); match; match = syntax.next(text, match.index + match[0].length)) {
    const pseudonym = spellingOf(match[0]).toUpperCase();
    const entry = kindAndTextOf(pseudonyms, pseudonym);
    if (entry) known.addRestored(...entry, pseudonyms.vault.reachOf(pseudonym));
  }
}

/** An index of what a user's vault holds, which catches up with it on each use. */
export class VaultValues {
  private readonly index = new WordIndex();
  private readonly indexed: { entry: Entry; values: KnownValue[] }[] = [];

  /**
   * @param isSought Whether a kind is to be hidden at all.
   * @param soughtForms The forms in which a value is sought.
   */
  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly isSought: (kind: string) => boolean,
    private readonly soughtForms: typeof formsOf = formsOf,
  ) {}

  current(): WordIndex {
    const { index, indexed } = this;
    const { entries } = this.pseudonyms.vault;
    // Where an entry was taken back or erased, it and all after it have left their places.
    while (indexed.length > 0 && indexed.at(-1)?.entry !== entries[indexed.length - 1]) {
      for (const value of indexed.pop()?.values ?? []) index.remove(value);
    }
    for (const entry of entries.slice(indexed.length)) {
      const values = this.valuesOf(entry);
      for (const value of values) index.add(value);
      indexed.push({ entry, values });
    }
    return index;
  }

  /** Drops erased values at once, since the next use may be far off. */
  forgetErased(): void {
    if (this.indexed.length > 0) this.current();
  }

  private valuesOf({ word, reach }: Entry): KnownValue[] {
    const [kind, value] = kindAndTextOf(this.pseudonyms, word) ?? [];
    if (kind === undefined || value === undefined || !this.isSought(kind) || isFoundAnywhere(kind, value)) return [];
    const forms = this.soughtForms(kind, value, reach);
    return forms.map(([text, matching]) => ({ text, kind, matching, mode: undefined, reach }));
  }
}
