import { EntryFollower } from "../vault/entry-follower.ts";
import { partsOf, spellingOf } from "../vault/pseudonym-syntax.ts";
import { LITERAL_KIND, type Pseudonyms } from "../vault/pseudonyms.ts";
import { type Entry, scalarTextOf } from "../vault/vault-data.ts";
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
  const text = json === undefined || kind === LITERAL_KIND ? undefined : scalarTextOf(json);
  return text === undefined ? undefined : [kind, text];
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
  private readonly follower: EntryFollower<KnownValue[]>;

  /**
   * @param isSought Whether a kind is to be hidden at all.
   * @param soughtForms The forms in which a value is sought.
   */
  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly isSought: (kind: string) => boolean,
    private readonly soughtForms: typeof formsOf = formsOf,
  ) {
    const add = (entry: Entry): KnownValue[] => {
      const values = this.valuesOf(entry);
      for (const value of values) this.index.add(value);
      return values;
    };
    const remove = (values: KnownValue[]): void => {
      for (const value of values) this.index.remove(value);
    };
    this.follower = new EntryFollower(pseudonyms.vault, add, remove);
  }

  current(): WordIndex {
    this.follower.catchUp();
    return this.index;
  }

  forgetErased(): void {
    this.follower.forget();
  }

  private valuesOf({ word, reach }: Entry): KnownValue[] {
    const [kind, value] = kindAndTextOf(this.pseudonyms, word) ?? [];
    if (kind === undefined || value === undefined || !this.isSought(kind) || isFoundAnywhere(kind, value)) return [];
    const forms = this.soughtForms(kind, value, reach);
    return forms.map(([text, matching]) => ({ text, kind, matching, mode: undefined, reach }));
  }
}
