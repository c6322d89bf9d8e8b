/**
 * A hint is a coarse part of a value that follows its pseudonym: `EMAIL_1[corp.test]`. It is derived from the value, so
 * the vault doesn't hold it, and restoring takes it off whatever the options are.
 */
import { matchAt } from "../../text/patterns.ts";
import { kindNamed } from "../kinds/index.ts";
import { partsOf, spellingOf, type WordSyntax } from "./pseudonym-syntax.ts";
import type { MemoryVault } from "./vault.ts";
import { scalarTextOf } from "./vault-data.ts";

/** Nothing in a hint needs an escape in any syntax. */
const HINT = /^[\p{L}\p{M}\p{N}.+-]{1,64}$/u;
/** Also as Markdown and URLs write it. */
const BRACKETED = /(?:\\{0,8}\[|%5B)([^\s"'[\]]{1,80}?)(?:\\{0,8}\]|%5D)/iy;
/** What may still become a hint, and the characters after one that tell how its value has to be written. */
const UNFINISHED = /^(?:\\{1,8}|(?:\\{0,8}\[|%)[^\s"']{0,110}(?: ?[=:]? ?))$/;
/** How much of a text's end can be a pseudonym with an unfinished hint. */
const MAX_UNFINISHED = 256;

export function hintOf(pseudonym: string, json: string | undefined): string | undefined {
  const { hint: coarsen } = kindNamed(partsOf(pseudonym).label.toLowerCase());
  const text = coarsen && json !== undefined ? scalarTextOf(json) : undefined;
  const hint = text === undefined ? undefined : coarsen?.(text);
  return hint !== undefined && HINT.test(hint) ? hint : undefined;
}

/** The length of what stands at a place, if it is the hint of this pseudonym and value. */
export function hintLengthAt(text: string, at: number, pseudonym: string, json: string | undefined): number {
  const match = matchAt(BRACKETED, text, at);
  const written = match && spellingOf(match[1]).replace(/%2B/i, "+").toLowerCase();
  return match && written === hintOf(pseudonym, json)?.toLowerCase() ? match[0].length : 0;
}

/** A word of a `HintedSyntax`, less its hint. */
export const withoutHint = (written: string): string => written.replace(/(?:\\*\[|%).*/, "");

/** The words of a syntax of pseudonyms, each with its hint where that follows it. */
export class HintedSyntax implements WordSyntax {
  /** @param pseudonymOf Gives the pseudonym that a word of the syntax spells, if it spells one. */
  constructor(
    private readonly words: WordSyntax,
    private readonly vault: MemoryVault,
    private readonly pseudonymOf: (word: string) => string | undefined = (word) => spellingOf(word).toUpperCase(),
  ) {}

  next(text: string, from: number): RegExpExecArray | null {
    const match = this.words.next(text, from);
    if (!match) return null;
    const end = match.index + match[0].length;
    if (!/[[\\%]/.test(text.charAt(end))) return match;
    const pseudonym = this.pseudonymOf(match[0]);
    if (pseudonym === undefined) return match;
    match[0] = text.slice(match.index, end + hintLengthAt(text, end, pseudonym, this.vault.jsonOf(pseudonym)));
    return match;
  }

  undecidedFrom(text: string, from: number): number {
    const limit = this.words.undecidedFrom(text, from);
    let match = this.words.next(text, Math.max(from, text.length - MAX_UNFINISHED));
    while (match && match.index < limit) {
      const end = match.index + match[0].length;
      if (UNFINISHED.test(text.slice(end))) return match.index;
      match = this.words.next(text, end);
    }
    return limit;
  }
}
