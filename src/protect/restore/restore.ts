import { escaped, JsonContext } from "../json-context.ts";
import { LOOK_BEHIND, type PseudonymSyntax, spellingOf } from "../vault/pseudonym-syntax.ts";
import type { Pseudonyms } from "../vault/pseudonyms.ts";
import type { MemoryVault } from "../vault/vault.ts";
import { SpellingContext } from "./spelling.ts";
import { type UnrestoredListeners, UnrestoredWords } from "./unrestored.ts";

export interface RestoreOptions {
  /**
   * Called, each time, with a word that looks like a pseudonym but isn't in the vault, or that holds one inside it, as
   * `invoice_NAME_1` does. The word is left as it is.
   */
  onUnknown?: (pseudonym: string) => void;
}

export interface RestorerOptions extends UnrestoredListeners {
  /** Restores only the exact spelling of a pseudonym, as in a tool's arguments. */
  isCode?: boolean;
  /** Puts a value in as it is, whatever JSON the text holds. */
  verbatim?: boolean;
  /** Whether a pseudonym may be restored. By default, all in the vault may. */
  allows?: (pseudonym: string) => boolean;
}

/** How much of a text that starts with a quote is read to tell a JSON string from a quotation. */
const MAX_LEAD_CHARACTERS = 4096;
const LEADING_STRING = /^\s*(?:"(?:[^"\\\n]|\\.)*(?:\\|("\s*))?)?$/;

/** Cuts a text that comes in chunks into pseudonyms and what lies between them. */
class Scanner {
  private before = "";
  private pending = "";

  constructor(
    private readonly onText: (text: string) => void,
    /** @param after The next characters: at least all the backslashes that follow, and one more. */
    private readonly onPseudonym: (written: string, after: string) => void,
  ) {}

  push(syntax: PseudonymSyntax, chunk: string, isLast: boolean): void {
    const text = this.before + this.pending + chunk;
    let at = this.before.length;
    const limit = isLast ? text.length : syntax.undecidedFrom(text, at);
    for (let match = syntax.next(text, at); match && match.index < limit; match = syntax.next(text, at)) {
      this.onText(text.slice(at, match.index));
      at = match.index + match[0].length;
      this.onPseudonym(match[0], text.slice(at, at + 16));
    }
    const end = Math.max(at, limit);
    this.onText(text.slice(at, end));
    this.before = text.slice(Math.max(0, end - LOOK_BEHIND), end);
    this.pending = text.slice(end);
  }
}

/** The JSON text of what a word stands for. */
export function jsonFor(vault: MemoryVault, written: string, { allows }: RestorerOptions): string | undefined {
  const spelling = spellingOf(written);
  const pseudonym = spelling.toUpperCase();
  return vault.isLiteral(spelling) || allows?.(pseudonym) === false ? undefined : vault.jsonOf(pseudonym);
}

/**
 * Puts real values into one text. The result is the same wherever the text is cut into chunks: only what may still
 * become a pseudonym is held back. Inside JSON a value is escaped, and a number takes the place of its quotes too.
 *
 * `{"n":"CARD_1","by":"NAME_1"}` becomes `{"n":4111111111111111,"by":"O\"Neil"}`.
 */
export class TextRestorer {
  private readonly vault: MemoryVault;
  private readonly spelling: SpellingContext;
  /** Decides how a value is escaped. Under `verbatim` it is shown no text. */
  private readonly context: JsonContext;
  private readonly restoring = new Scanner(this.copy.bind(this), this.substitute.bind(this));
  /** It reads on its own, so that a word that can only be unknown holds nothing back. */
  private readonly reporting: UnrestoredWords | undefined;
  /** The start of the text, until it is known whether all of it is one JSON string. */
  private lead: string | undefined;
  /** The output so far. Its last piece is kept apart, so that taking a quote off it copies little. */
  private output = "";
  private last = "";
  /** The length of a closing quote that is to be left out. */
  private skip = 0;

  /** @param mayBeJsonString False for a string of a document, whose own quotes are only text. */
  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly options: RestorerOptions,
    mayBeJsonString = true,
  ) {
    const { isCode = false, onUnknown, onInsideWord } = options;
    this.vault = pseudonyms.vault;
    this.lead = mayBeJsonString ? "" : undefined;
    this.spelling = new SpellingContext(isCode);
    this.context = options.verbatim ? new JsonContext() : this.spelling.json;
    this.reporting = (onUnknown || onInsideWord) && new UnrestoredWords(pseudonyms, options, isCode);
  }

  /** Gives as much of the restored text as is certain. */
  push(chunk: string, isLast: boolean): string {
    this.reporting?.push(chunk, isLast);
    this.restoring.push(this.pseudonyms.issuedSyntax, this.pastLead(chunk, isLast), isLast);
    const cut = this.last.length - (isLast ? 0 : this.uncertainLength());
    const certain = this.output + this.last.slice(0, cut);
    this.output = "";
    this.last = this.last.slice(cut);
    return certain;
  }

  private pastLead(chunk: string, isLast: boolean): string {
    if (this.lead === undefined) return chunk;
    const text = this.lead + chunk;
    const match = this.vault.hasEscapes ? LEADING_STRING.exec(text.slice(0, MAX_LEAD_CHARACTERS)) : null;
    const isLong = text.length >= MAX_LEAD_CHARACTERS;
    this.lead = match && !isLong && !isLast ? text : undefined;
    if (this.lead !== undefined) return "";
    if (match && (isLong || match[1] !== undefined)) this.context.read("[");
    return text;
  }

  /** An opening quote goes if a number's pseudonym follows it, and half a character waits for its other half. */
  private uncertainLength(): number {
    const { context, last } = this;
    if (/[\ud800-\udbff]/.test(last.slice(-1))) return 1;
    if (!this.vault.hasOtherTypes || context.levels === 0) return 0;
    if (context.hasJustOpenedValue) return escaped('"', context.levels - 1).length;
    return /\\*$/.exec(last.slice(-8))?.[0].length ?? 0;
  }

  private copy(text: string): void {
    this.spelling.read(text);
    this.last += text.slice(this.skip);
    this.skip = 0;
  }

  private substitute(written: string, after: string): void {
    const json = this.spelling.accepts(written) ? jsonFor(this.vault, written, this.options) : undefined;
    const { levels, hasJustOpenedValue } = this.context;
    this.spelling.read(written);
    const quote = json !== undefined && json[0] !== '"' && hasJustOpenedValue ? escaped('"', levels - 1) : "";
    if (json === undefined) this.output += this.last + written;
    else if (quote !== "" && after.startsWith(quote) && this.last.endsWith(quote)) {
      this.output += this.last.slice(0, -quote.length) + escaped(json, levels - 1);
      this.skip = quote.length;
    } else this.output += this.last + escaped(json[0] === '"' ? JSON.parse(json) : json, levels);
    this.last = "";
  }
}
