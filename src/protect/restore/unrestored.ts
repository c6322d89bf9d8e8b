import { spellingOf } from "../vault/pseudonym-syntax.ts";
import { mayHoldPseudonym, type Pseudonyms } from "../vault/pseudonyms.ts";
import { RespelledSyntax } from "./respelled.ts";
import { SpellingContext } from "./spelling.ts";

export interface UnrestoredListeners {
  onUnknown?: (pseudonym: string) => void;
  /** Called with a longer word that holds a pseudonym. Without it, `onUnknown` is. */
  onInsideWord?: (word: string) => void;
}

const WORD_OR_GAP = /([\w\\%]+)|[^\w\\%]+/g;
/** A longer run of word characters is an encoding of some kind. */
const MAX_WORD_CHARACTERS = 512;

/** Reports the words of a text that look like pseudonyms and are not restored, wherever the text is cut into chunks. */
export class UnrestoredWords {
  private readonly context: SpellingContext;
  private word = "";

  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly listeners: UnrestoredListeners,
    isCode: boolean,
  ) {
    this.context = new SpellingContext(isCode);
  }

  push(chunk: string, isLast: boolean): void {
    for (const [text, word] of chunk.matchAll(WORD_OR_GAP)) {
      if (word !== undefined) this.word += word;
      else {
        this.endWord();
        this.context.read(text);
      }
    }
    if (isLast) this.endWord();
  }

  private endWord(): void {
    const { word } = this;
    this.word = "";
    if (word.length <= MAX_WORD_CHARACTERS && mayHoldPseudonym(word)) this.check(word);
    this.context.read(word);
  }

  private check(word: string): void {
    const { possibleSyntax: syntax, vault } = this.pseudonyms;
    const { onUnknown, onInsideWord = onUnknown } = this.listeners;
    let rest = word;
    for (let match = syntax.next(word, 0); match; match = syntax.next(word, match.index + match[0].length)) {
      const pseudonym = spellingOf(match[0]).toUpperCase();
      const isKnown = vault.jsonOf(pseudonym) !== undefined || vault.isReserved(pseudonym);
      if (!isKnown && this.context.accepts(match[0])) onUnknown?.(pseudonym);
      rest = rest.replace(match[0], " ");
    }
    const spelling = spellingOf(rest);
    if (this.context.isInProse && RespelledSyntax.of(vault).next(spelling, 0)?.[0] === spelling) return;
    const isIssued = (label: string): boolean =>
      [...spelling.matchAll(new RegExp(`${label}_\\d+`, "g"))].some(([inner]) => vault.jsonOf(inner) !== undefined);
    if (vault.labels.some(isIssued)) onInsideWord?.(spellingOf(word));
  }
}
