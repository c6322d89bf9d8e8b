import type { Form } from "../protect/known/distinctive.ts";
import type { KnownValues } from "../protect/known/known-values.ts";
import type { KnownValue } from "../protect/known/occurrence.ts";
import { REACH, type Reach, reachOf } from "../protect/known/reach.ts";
import { plainFormOf, searchValues } from "../protect/known/search.ts";
import { VaultValues } from "../protect/known/vault-values.ts";
import type { Pseudonyms } from "../protect/vault/pseudonyms.ts";

/** A single letter, or a number below 100, is in most texts by chance. Its pseudonym there would give it away. */
const SHORT_VALUE = /^(?:\p{L}{2}|[^\p{ASCII}]|[\d.-]{3,4})$/u;

const asRestored = (_: string, value: string, reach?: Reach): Form[] =>
  reach === REACH.local ? [] : [[value.normalize(), "exact"]];

/**
 * Finds the values that another process may have restored in a model's text. The vault's usual search passes over a name
 * that is also a word, and is off for keyed pseudonyms. Here each value counts wherever it stands letter for letter.
 */
export class RestoredValues {
  private static readonly instances = new WeakMap<Pseudonyms, RestoredValues>();
  private readonly values: VaultValues;

  private constructor(pseudonyms: Pseudonyms) {
    this.values = new VaultValues(pseudonyms, () => true, asRestored);
  }

  /** A thread makes a conversation for each task, and all of them share the index of its vault. */
  static of(pseudonyms: Pseudonyms): RestoredValues {
    return RestoredValues.instances.getOrInsertComputed(pseudonyms, () => new RestoredValues(pseudonyms));
  }

  followVault(): void {
    this.values.current();
  }

  addTo(known: KnownValues, text: string): void {
    for (const value of this.valuesIn(text)) known.addRestored(value.kind, value.text, value.reach);
  }

  /** Those that are too short to be sought in any other text. */
  shortValuesIn(text: string): KnownValue[] {
    return this.valuesIn(text).filter((value) => SHORT_VALUE.test(value.text));
  }

  private valuesIn(text: string): KnownValue[] {
    return searchValues([this.values.current()], text, false).map((span) => ({
      text: plainFormOf(text.slice(span.start, span.end)),
      kind: span.kind,
      matching: "exact",
      mode: "pseudonymize",
      reach: reachOf(span),
    }));
  }
}
