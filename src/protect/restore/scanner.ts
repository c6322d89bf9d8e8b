import { LOOK_BEHIND, type WordSyntax } from "../vault/pseudonym-syntax.ts";

/** Cuts a text that comes in chunks into the words of a syntax and what lies between them. */
export class Scanner {
  private before = "";
  private pending = "";

  constructor(
    private readonly onText: (text: string) => void,
    /** @param after The next characters: at least those that the syntax waits for, and one more. */
    private readonly onWord: (written: string, after: string) => void,
  ) {}

  push(syntax: WordSyntax, chunk: string, isLast: boolean): void {
    const text = this.before + this.pending + chunk;
    let at = this.before.length;
    const limit = isLast ? text.length : syntax.undecidedFrom(text, at);
    for (let match = syntax.next(text, at); match && match.index < limit; match = syntax.next(text, at)) {
      this.onText(text.slice(at, match.index));
      at = match.index + match[0].length;
      this.onWord(match[0], text.slice(at, at + 16));
    }
    const end = Math.max(at, limit);
    this.onText(text.slice(at, end));
    this.before = text.slice(Math.max(0, end - LOOK_BEHIND), end);
    this.pending = text.slice(end);
  }
}

/** A whole text with each word of a syntax replaced. */
export function replacePseudonyms(text: string, syntax: WordSyntax, replacement: (word: string) => string): string {
  const pieces: string[] = [];
  const add = (piece: string): void => void pieces.push(piece);
  new Scanner(add, (word) => add(replacement(word))).push(syntax, text, true);
  return pieces.join("");
}
