import { parseJson } from "../../formats/json/parser.ts";
import { isNumber } from "../../value/value.ts";
import { partsOf, spellingOf } from "../vault/pseudonym-syntax.ts";
import { LITERAL_KIND, type Pseudonyms } from "../vault/pseudonyms.ts";
import { formsOf, isFoundAnywhere } from "./distinctive.ts";
import type { KnownValues } from "./known-values.ts";
import { WordIndex } from "./word-index.ts";

/** The kind and the text of what a pseudonym stands for, if that is a string or a number. */
function entryOf(pseudonyms: Pseudonyms, pseudonym: string): [kind: string, text: string] | undefined {
  const json = pseudonyms.vault.jsonOf(pseudonym);
  const kind = pseudonyms.kindOf(partsOf(pseudonym).label);
  if (json === undefined || kind === LITERAL_KIND) return undefined;
  const value = json[0] === '"' ? JSON.parse(json) : parseJson(json);
  return typeof value === "string" || isNumber(value) ? [kind, String(value)] : undefined;
}

/** Adds the values of the pseudonyms in a text that is about to be restored, since its reader may repeat them. */
export function addRestoredValues(known: KnownValues, pseudonyms: Pseudonyms, text: string): void {
  const syntax = pseudonyms.issuedSyntax;
  for (let match = syntax.next(text, 0); match; match = syntax.next(text, match.index + match[0].length)) {
    const entry = entryOf(pseudonyms, spellingOf(match[0]).toUpperCase());
    if (entry) known.addRestored(...entry);
  }
}

/** An index of what a vault holds, which catches up with it on each use. */
export class VaultValues {
  private index = new WordIndex();
  private indexed = 0;
  private rollbacks = 0;

  /** @param isSought Whether a kind is to be hidden at all. */
  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly isSought: (kind: string) => boolean,
  ) {}

  current(): WordIndex {
    const { vault } = this.pseudonyms;
    if (vault.rollbacks !== this.rollbacks) {
      this.index = new WordIndex();
      this.indexed = 0;
      this.rollbacks = vault.rollbacks;
    }
    for (; this.indexed < vault.size; this.indexed++) {
      const [kind, value] = entryOf(this.pseudonyms, vault.pseudonymAt(this.indexed)) ?? [];
      if (kind === undefined || value === undefined || !this.isSought(kind) || isFoundAnywhere(kind, value)) continue;
      for (const [text, matching] of formsOf(kind, value)) this.index.add({ text, kind, matching, mode: undefined });
    }
    return this.index;
  }
}
