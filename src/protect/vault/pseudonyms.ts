import { hmacSha256, toHex } from "#crypto";
import { BoundedCache } from "../../value/bounded-cache.ts";
import type { Finding } from "../../value/marked.ts";
import type { Reach } from "../known/reach.ts";
import { RespelledSyntax } from "../restore/respelled.ts";
import { hintLengthAt, hintOf } from "./hints.ts";
import {
  isKeyed,
  KEYED_DIGITS,
  kindNameOf,
  labelOf,
  PseudonymSyntax,
  spellingLabelOf,
  spellingOf,
} from "./pseudonym-syntax.ts";
import { FirstSpellings, isSoughtApart, unifiedForm } from "./spellings.ts";
import type { MemoryVault } from "./vault.ts";

/** The kind of a value that a rule protects without naming one. */
export const PLAIN_KIND = "value";
/** The kind of a text that looks like a pseudonym that is already in use. */
export const LITERAL_KIND = "literal";

export interface PseudonymOptions {
  /** Gives keyed pseudonyms their digits. Without it, pseudonyms are numbered. */
  derived: BoundedCache<string> | undefined;
  /** Whether keyed pseudonyms are kept in the vault. */
  keeps: boolean;
  /** Whether the spellings of one value share a pseudonym. */
  unifies: boolean;
  /** The kinds whose pseudonyms get a hint. */
  hinted: readonly string[];
  /** By kind. */
  labels: ReadonlyMap<string, string>;
}

export function digitsDerivedFrom(key: Uint8Array): BoundedCache<string> {
  // The same key may encrypt, so it is not used as it is (NIST SP 800-57 part 1, §5.2).
  const subkey = hmacSha256(key, "tamis pseudonyms 1");
  return new BoundedCache((message) => {
    const bits = toHex(hmacSha256(subkey, message).subarray(0, 8));
    return BigInt(`0x${bits}`).toString().padStart(KEYED_DIGITS, "0");
  });
}

/** Two syntaxes, and the labels that they were made from. */
type Syntaxes = {
  labels: object;
  issued: object;
  all: PseudonymSyntax;
  own: PseudonymSyntax;
  respelled?: RespelledSyntax;
};

/** Most users have the same labels, and a syntax takes more memory than the rest of a user. */
const SYNTAXES = new BoundedCache((labels) => new PseudonymSyntax(labels.match(/\S+/g) ?? []));
const syntaxOf = (labels: readonly string[]): PseudonymSyntax => SYNTAXES.get([...new Set(labels)].sort().join(" "));

export const labelsOf = (kinds: string[]): ReadonlyMap<string, string> =>
  new Map([...kinds, PLAIN_KIND, LITERAL_KIND].map((kind) => [kind, labelOf(kind)]));

/** Issues pseudonyms, and knows what looks like one. */
export class Pseudonyms {
  readonly vault: MemoryVault;
  /** Whether its pseudonyms can be restored. */
  readonly keeps: boolean;
  readonly unifies: boolean;
  private readonly hinted: readonly string[];
  private readonly derived: BoundedCache<string> | undefined;
  private spellings: FirstSpellings | undefined;
  /** Users share it, so it is replaced and never changed. */
  private labels: ReadonlyMap<string, string>;
  private syntaxes: Syntaxes | undefined;

  constructor({ derived, keeps, unifies, hinted, labels }: PseudonymOptions, vault: MemoryVault) {
    this.vault = vault;
    this.derived = derived;
    this.keeps = keeps;
    this.unifies = unifies;
    this.hinted = hinted;
    this.labels = labels;
  }

  /** All that is or may become a pseudonym. */
  get possibleSyntax(): PseudonymSyntax {
    return this.currentSyntaxes().all;
  }

  /** All that the vault may restore. */
  get issuedSyntax(): PseudonymSyntax {
    return this.currentSyntaxes().own;
  }

  /** Announces a kind, so that text that looks like its pseudonyms is noticed from now on. Gives its label. */
  expect(kind: string): string {
    if (!this.labels.has(kind)) this.labels = new Map(this.labels).set(kind, labelOf(kind));
    return this.labels.get(kind) as string;
  }

  /** The kinds that have been announced. */
  get kinds(): string[] {
    return [...this.labels.keys()];
  }

  /** A kind whose pseudonyms have this label. */
  kindOf(label: string): string {
    for (const [kind, known] of this.labels) if (known === label) return kind;
    return kindNameOf(label);
  }

  /**
   * A value's pseudonym, with its hint if it gets one.
   * @param json The JSON text of the value.
   * @param after The text that follows. Where that reads as the hint, restoring would take it off, so it is doubled.
   */
  of(kind: string, json: string, reach?: Reach, after = ""): string {
    const label = this.expect(kind);
    const pseudonym = this.derived
      ? this.keyed(label, json, this.derived, reach)
      : this.numbered(kind, label, json, reach);
    const isHinted = this.hinted.includes(kind) || (after !== "" && hintLengthAt(after, 0, pseudonym, json) > 0);
    const hint = isHinted ? hintOf(pseudonym, json) : undefined;
    return hint === undefined ? pseudonym : `${pseudonym}[${hint}]`;
  }

  /**
   * Deals with the words of a text that look like pseudonyms. One that is still free stays, and is never issued. One
   * that is in use is given back as a finding, to get a pseudonym of its own; but a key such as `address_1` stays, and
   * that spelling is never restored.
   */
  lookAlikesIn(text: string, offset: number, isKey: boolean): Finding[] {
    const findings: Finding[] = [];
    const syntax = this.possibleSyntax;
    for (let match = syntax.next(text, 0); match; match = syntax.next(text, match.index + match[0].length)) {
      const spelling = spellingOf(match[0]);
      const pseudonym = spelling.toUpperCase();
      const isInUse = !this.vault.isLiteral(spelling) && this.vault.jsonOf(pseudonym) !== undefined;
      // Another machine may be using any keyed pseudonym.
      if (isKeyed(pseudonym) || (isInUse && (spelling === pseudonym || !isKey))) {
        findings.push({ kind: LITERAL_KIND, start: offset + match.index, end: offset + match.index + match[0].length });
      } else if (this.keeps) this.vault.add(spelling);
    }
    if (!this.keeps) return findings;
    // A text's own `ADDRESS 1` must not be taken for a model's spelling of `ADDRESS_1`.
    const syntaxes = this.currentSyntaxes();
    syntaxes.respelled ??= RespelledSyntax.of({
      labels: [...new Set([...this.labels.values(), ...this.vault.labels])],
    });
    for (const { written } of syntaxes.respelled.sureIn(text, () => true)) {
      if (this.vault.jsonOf(written) === undefined) this.vault.add(written);
    }
    return findings;
  }

  private numbered(kind: string, label: string, json: string, reach: Reach | undefined): string {
    if (!this.unifies) return this.vault.numbered(label, json, reach);
    this.vault.announceUse();
    this.spellings ??= new FirstSpellings(this.vault);
    const first = this.spellings.of(label, json);
    // What was hidden once has to be hidden by every process that shares the vault, however it was spelled.
    if (isSoughtApart(kind, first, json, reach)) this.vault.numbered(spellingLabelOf(label), json, reach);
    return this.vault.numbered(label, first, reach);
  }

  private keyed(label: string, json: string, derived: BoundedCache<string>, reach: Reach | undefined): string {
    const { vault, unifies } = this;
    const pseudonym = `${label}_${derived.get(unifies ? unifiedForm(label, json) : `${label} ${json}`)}`;
    if (!this.keeps) return pseudonym;
    vault.announceUse();
    vault.add(pseudonym, (unifies && vault.jsonOf(pseudonym)) || json, reach);
    return pseudonym;
  }

  private currentSyntaxes(): Syntaxes {
    const { labels } = this;
    const issued = this.vault.labels;
    if (this.syntaxes?.labels !== labels || this.syntaxes.issued !== issued) {
      this.syntaxes = { labels, issued, all: syntaxOf([...labels.values(), ...issued]), own: syntaxOf(issued) };
    }
    return this.syntaxes;
  }
}

/** A cheap test that every text passes in which a word may be restored. */
export function mayHoldLookAlike(text: string): boolean {
  return /_\d|[A-ZА-ЯÀ-Ž][-‐‑– \u00a0]\d/.test(text);
}

/** A cheap test that every text with a pseudonym passes. */
export function mayHoldPseudonym(text: string): boolean {
  return /_\d/.test(text);
}
