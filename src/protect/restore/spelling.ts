import { JsonContext } from "../json-context.ts";
import { spellingOf } from "../vault/pseudonym-syntax.ts";
import { MarkdownContext } from "./markdown-context.ts";

/** `user.name_1` and `$name_1` are code, also where no backticks say so. */
const OPENS_IDENTIFIER = /^[\w)\]]\.$|\$$/;

/**
 * Follows a text, and knows which spellings count as a pseudonym where it has come to. A model may write `Name_1` in
 * prose, but in code and in a JSON key `name_1` is an identifier of its own.
 */
export class SpellingContext {
  readonly json = new JsonContext();
  private readonly markdown = new MarkdownContext();
  /** The last two characters that were read. */
  private tail = "";

  /** @param isCode Whether all of the text is. */
  constructor(private readonly isCode: boolean) {}

  read(text: string): void {
    this.json.read(text);
    this.tail = (text.length < 2 ? this.tail + text : text).slice(-2);
    if (!this.isCode) this.markdown.read(text);
  }

  accepts(written: string): boolean {
    const spelling = spellingOf(written);
    return spelling === spelling.toUpperCase() || this.isInProse;
  }

  get isInProse(): boolean {
    if (this.isCode || this.json.isInKey || OPENS_IDENTIFIER.test(this.tail)) return false;
    // The lines of JSON are indented too.
    return this.json.levels > 0 ? !this.markdown.isInFenceOrSpan : !this.markdown.isInCode;
  }
}
