import type { Form } from "../protect/known/distinctive.ts";
import type { KnownValues } from "../protect/known/known-values.ts";
import { REACH, type Reach, reachOf } from "../protect/known/reach.ts";
import { plainFormOf, searchValues } from "../protect/known/search.ts";
import { VaultValues } from "../protect/known/vault-values.ts";
import type { Pseudonyms } from "../protect/vault/pseudonyms.ts";

const asRestored = (_: string, value: string, reach?: Reach): Form[] =>
  reach === REACH.local ? [] : [[value.normalize(), "exact"]];

/**
 * Finds the values that another process may have restored in a model's text. The vault's usual search passes over a name
 * that is also a word, and is off for keyed pseudonyms. Here each value counts wherever it stands letter for letter.
 */
export class RestoredValues {
  private readonly values: VaultValues;

  constructor(pseudonyms: Pseudonyms) {
    this.values = new VaultValues(pseudonyms, () => true, asRestored);
  }

  addTo(known: KnownValues, text: string): void {
    for (const span of searchValues([this.values.current()], text, false)) {
      known.addRestored(span.kind, plainFormOf(text.slice(span.start, span.end)), reachOf(span));
    }
  }
}
