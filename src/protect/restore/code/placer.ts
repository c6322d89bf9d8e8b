import { partsOf } from "../../vault/pseudonym-syntax.ts";
import type { Doubt } from "../doubts.ts";
import { CodeReader, START_CHARACTERS } from "./code-reader.ts";
import { MARKDOWN } from "./dialects.ts";
import { asRead, escapeIfBroken, escapeNew } from "./escaping.ts";
import { isDeclaration, isOperand, isUse, mayDeclare } from "./identifiers.ts";
import { type Role, roleOfString } from "./roles.ts";
import type { Sighting } from "./sighting.ts";

/** What a conversation knows of the texts that its model has read and written. */
export interface ModelKnowledge {
  sightingOf(word: string): Sighting | undefined;
  /** Takes each spelling in which a value is given out, since it may come back so. */
  noteSpelling(word: string, spelling: string): void;
  /** The pseudonyms that the model has taken as names for its variables. */
  readonly coined: Set<string>;
}

export interface PlacerOptions {
  /** Whether all of the text is code, as in a tool's arguments. Only the exact spelling of a pseudonym counts there. */
  isCode?: boolean;
  /** What leads to a text that is code, as JSON would have it: `"path":"a.py","content":`. */
  lead?: string;
  /** All of a text that is code, where it is at hand. What follows a pseudonym may tell the language too. */
  wholeText?: string;
  /** Without it, the text may be the protected one itself, and has to come back as it was. */
  knowledge?: ModelKnowledge;
  onDoubt?: (word: string, doubt: Doubt) => void;
}

/** A value that no layer but a regular expression would change. */
const INERT = /^[\p{L}\p{N}_@.-]*$/u;
const IDENTIFIER_OR_NUMBER = /^[\p{L}\p{N}_$.]+$/u;
const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const NUMBER = /^-?\d[\d.]*$/;

/** Follows a text, and decides what takes the place of each pseudonym: its value with the right escapes, or nothing. */
export class Placer {
  private readonly reader: CodeReader;
  private readonly declared = new Set<string>();

  constructor(private readonly options: PlacerOptions) {
    const { isCode, lead = "", wholeText } = options;
    const roleOfCode = (start: string): Role => roleOfString(lead, wholeText?.slice(0, START_CHARACTERS) ?? start);
    this.reader = new CodeReader(isCode ? roleOfCode : () => ({ dialect: MARKDOWN, use: "text" }));
  }

  read(text: string): void {
    this.reader.read(text);
  }

  /**
   * Gives nothing where the word is an identifier.
   * @param after The next four characters, as far as they can make it one.
   * @param jsonLevels How many JSON strings are known to be open.
   */
  place(word: string, value: string, after: string, jsonLevels: number): string | undefined {
    const { knowledge, onDoubt, isCode = false } = this.options;
    if (!knowledge && INERT.test(value) && this.declared.size === 0 && !mayDeclare(after)) return value;
    const levels = this.reader.levels();
    const sighting = knowledge?.sightingOf(word);
    const read = asRead(levels, sighting);
    const isOwnValue = /^(?:LITERAL|SECRET)$/.test(partsOf(word).label);
    const mayBeName = !isOwnValue && (knowledge !== undefined || !IDENTIFIER_OR_NUMBER.test(value));
    if (mayBeName && !(read && sighting?.wasLikeName) && isDeclaration(levels, after, isCode)) {
      this.declared.add(word);
      knowledge?.coined.add(word);
      return undefined;
    }
    if (mayBeName && !read) {
      const isCoined = this.declared.has(word) || (knowledge?.coined.has(word) && levels.at(-1)?.dialect.isProgram);
      if (isCoined && isUse(levels)) return undefined;
      const couldBeName = IDENTIFIER.test(value);
      if (isOperand(levels, couldBeName) && !NUMBER.test(value)) onDoubt?.(word, "identifier");
    }
    const { text, isSure, spellings } =
      read ?? (knowledge ? escapeNew(value, levels, jsonLevels, sighting) : escapeIfBroken(value, levels, jsonLevels));
    for (const spelling of new Set(spellings)) if (spelling !== value) knowledge?.noteSpelling(word, spelling);
    if (!isSure) onDoubt?.(word, "quoting");
    return text;
  }
}
