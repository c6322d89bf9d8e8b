import { escaped, JsonContext } from "../json-context.ts";
import { HintedSyntax, withoutHint } from "../vault/hints.ts";
import { STAND_IN_SYNTAX, spellingOf } from "../vault/pseudonym-syntax.ts";
import type { Pseudonyms } from "../vault/pseudonyms.ts";
import type { MemoryVault } from "../vault/vault.ts";
import { Placer, type PlacerOptions } from "./code/placer.ts";
import { RespelledSyntax, type Respelling } from "./respelled.ts";
import { Scanner } from "./scanner.ts";
import { SpellingContext } from "./spelling.ts";
import { type UnrestoredListeners, UnrestoredWords } from "./unrestored.ts";

export interface RestoreOptions {
  /**
   * Called, each time, with a word that looks like a pseudonym but isn't in the vault, or that holds one inside it, as
   * `invoice_NAME_1` does, or that may be one in another spelling. The word is left as it is.
   */
  onUnknown?: (pseudonym: string) => void;
}

export interface RestorerOptions extends UnrestoredListeners, PlacerOptions {
  /** Whether each value is a span of a text as that spelled it, so that a number keeps the quotes round it. */
  verbatim?: boolean;
  /** Whether a pseudonym may be restored. By default, all in the vault may. */
  allows?: (pseudonym: string) => boolean;
  /** What the text continues. It decides the first escapes, and is not given out. */
  prefill?: string;
  /** Hears of each pseudonym or stand-in whose value is put in. */
  onRestored?: (word: string) => void;
  /** Gives the secret behind a stand-in, in code that is restored whole. */
  secretOf?: (standIn: string) => string | undefined;
}

/** How much of a text that starts with a quote is read to tell a JSON string from a quotation. */
const MAX_LEAD_CHARACTERS = 4096;
const LEADING_STRING = /^\s*(?:"(?:[^"\\\n]|\\.)*(?:\\|("\s*))?)?$/;

/** The JSON text of what a word stands for. */
export function jsonFor(vault: MemoryVault, written: string, { allows }: RestorerOptions): string | undefined {
  const spelling = spellingOf(written);
  const pseudonym = spelling.toUpperCase();
  return vault.isLiteral(spelling) || allows?.(pseudonym) === false ? undefined : vault.jsonOf(pseudonym);
}

const textOf = (json: string): string => (json[0] === '"' ? JSON.parse(json) : json);

/**
 * Puts real values into one text. The result is the same wherever the text is cut into chunks: only what may still
 * become a pseudonym is held back. A value is escaped for the syntax round it, and in JSON a number takes the place
 * of its quotes too.
 *
 * `{"n":"CARD_1","by":"NAME_1"}` becomes `{"n":4111111111111111,"by":"O\"Neil"}`.
 */
export class TextRestorer {
  private readonly vault: MemoryVault;
  private readonly spelling: SpellingContext;
  /** Decides how a value is escaped. Under `verbatim` it is shown no text. */
  private readonly context: JsonContext;
  private readonly placer: Placer;
  private readonly restoring = new Scanner((text) => this.scanBetween(text, false), this.substitute.bind(this));
  /** Reads what lies between exact pseudonyms: for stand-ins in code, and for respelled pseudonyms in prose. */
  private readonly between = new Scanner(this.copy.bind(this), this.substituteBetween.bind(this));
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
    const { isCode = false, onUnknown, onInsideWord, prefill } = options;
    this.vault = pseudonyms.vault;
    this.lead = mayBeJsonString && !prefill ? "" : undefined;
    this.spelling = new SpellingContext(isCode);
    this.placer = new Placer(options);
    this.context = options.verbatim ? new JsonContext() : this.spelling.json;
    this.reporting = (onUnknown || onInsideWord) && new UnrestoredWords(pseudonyms, options, isCode);
    if (prefill) this.read(prefill);
  }

  /** Gives as much of the restored text as is certain. */
  push(chunk: string, isLast: boolean): string {
    this.reporting?.push(chunk, isLast);
    this.restoring.push(
      new HintedSyntax(this.pseudonyms.issuedSyntax, this.vault),
      this.pastLead(chunk, isLast),
      isLast,
    );
    if (isLast) this.scanBetween("", true);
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

  private scanBetween(text: string, isLast: boolean): void {
    const { isCode, secretOf } = this.options;
    if (!isCode) {
      const pseudonymOf = (word: string): string | undefined => this.respellingOf(word)?.pseudonym;
      this.between.push(new HintedSyntax(RespelledSyntax.of(this.vault), this.vault, pseudonymOf), text, isLast);
    } else if (secretOf) this.between.push(STAND_IN_SYNTAX, text, isLast);
    else this.copy(text);
  }

  private read(text: string): void {
    this.spelling.read(text);
    this.placer.read(text);
  }

  private copy(text: string): void {
    this.read(text);
    this.last += text.slice(this.skip);
    this.skip = Math.max(0, this.skip - text.length);
  }

  /** Passes over a word, and writes a text in its place. */
  private replace(written: string, text: string): void {
    this.read(written);
    this.output += this.last + text;
    this.last = "";
  }

  private place(word: string, value: string, after: string, levels: number): string | undefined {
    const placed = this.placer.place(word, value, after, levels);
    if (placed !== undefined) this.options.onRestored?.(word);
    return placed;
  }

  private substitute(written: string, after: string): void {
    this.scanBetween("", true);
    const word = withoutHint(written);
    const json = this.spelling.accepts(word) ? jsonFor(this.vault, word, this.options) : undefined;
    const { levels, hasJustOpenedValue } = this.context;
    const quote = json !== undefined && json[0] !== '"' && hasJustOpenedValue ? escaped('"', levels - 1) : "";
    if (json === undefined) this.replace(written, written);
    else if (quote !== "" && after.startsWith(quote) && this.last.endsWith(quote)) {
      this.last = this.last.slice(0, -quote.length);
      this.replace(written, escaped(json, levels - 1));
      this.skip = quote.length;
      this.options.onRestored?.(spellingOf(word).toUpperCase());
    } else {
      const pseudonym = spellingOf(word).toUpperCase();
      this.replace(written, this.place(pseudonym, textOf(json), after, levels) ?? written);
    }
  }

  private substituteBetween(written: string, after: string): void {
    const text = this.options.isCode ? this.secretFor(spellingOf(written)) : this.respelledFor(written, after);
    this.replace(written, text ?? written);
  }

  private secretFor(standIn: string): string | undefined {
    const secret = this.options.secretOf?.(standIn);
    return secret === undefined ? undefined : this.place(standIn, secret, "", this.context.levels);
  }

  private respellingOf(word: string): Respelling | undefined {
    const { vault, options } = this;
    return RespelledSyntax.of(vault).read(word, (pseudonym) => jsonFor(vault, pseudonym, options) !== undefined);
  }

  private respelledFor(written: string, after: string): string | undefined {
    const { vault, options } = this;
    if (!this.spelling.isInProse) return undefined;
    const word = withoutHint(written);
    const respelling = this.respellingOf(word);
    if (!respelling || vault.isLiteral(spellingOf(word))) return undefined;
    const { pseudonym, ending, isSure } = respelling;
    const isHeading = after.startsWith(":") && word === written && !word.includes("_");
    if (isSure && !isHeading) {
      const text = this.place(pseudonym, textOf(vault.jsonOf(pseudonym) as string), "", this.context.levels);
      return text === undefined ? undefined : text + ending;
    }
    if (options.onDoubt) options.onDoubt(word, "spelling");
    else options.onUnknown?.(word);
    return undefined;
  }
}
