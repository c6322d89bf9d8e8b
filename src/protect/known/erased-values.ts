import { labelOf } from "../vault/pseudonym-syntax.ts";
import type { Pseudonyms } from "../vault/pseudonyms.ts";
import { unifiedForm } from "../vault/spellings.ts";
import { ValueSearch } from "../vault/value-search.ts";
import type { Entry } from "../vault/vault-data.ts";
import { formsOf } from "./distinctive.ts";
import { kindAndTextOf } from "./vault-values.ts";

/** Entries that were erased from a vault, as a conversation needs them to forget what it knows of them. */
export class ErasedValues {
  private readonly pseudonyms: Set<string>;
  private readonly search: ValueSearch;
  private readonly forms = new Set<string>();
  /** Under `unify`, an entry stands for spellings that it doesn't hold. */
  private readonly unifiedByLabel = new Map<string, Set<string>>();

  constructor(pseudonyms: Pseudonyms, erased: readonly Entry[]) {
    const entries = erased.filter(({ json }) => json !== undefined);
    this.pseudonyms = new Set(entries.map(({ word }) => word));
    this.search = new ValueSearch(entries.map(({ json }) => json as string));
    for (const { word, json } of entries) {
      const [kind, text] = kindAndTextOf(pseudonyms, word, json) ?? [];
      if (kind === undefined || text === undefined) continue;
      const label = labelOf(kind);
      for (const form of [text, ...formsOf(kind, text).map(([part]) => part)]) {
        this.forms.add(form);
        if (!pseudonyms.unifies) continue;
        this.unifiedByLabel.getOrInsert(label, new Set()).add(unifiedForm(label, JSON.stringify(form)));
      }
    }
  }

  /** Whether a text is one of the values, or a part by which one is sought. */
  isForm(text: string): boolean {
    if (this.forms.has(text)) return true;
    return this.unifiedByLabel.entries().some(([label, forms]) => forms.has(unifiedForm(label, JSON.stringify(text))));
  }

  /** Whether a JSON text holds one of the values or their pseudonyms. */
  areIn(json: string): boolean {
    const words = json.match(/[A-Z][A-Z\d_]{0,60}_\d+/g) ?? [];
    return words.some((word) => this.pseudonyms.has(word)) || this.search.foundIn(json).length > 0;
  }
}
