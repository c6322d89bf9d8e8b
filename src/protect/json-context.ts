import { keepLayoutOf } from "../value/keep-layout.ts";

/** How often JSON is followed into a string that holds JSON. */
export const MAX_STRING_DEPTH = 4;

/** What JSON has between its strings, besides punctuation: the start of a number, `true`, `false` or `null`. */
const BARE_VALUE = /^(?:[-\d][\d.eE+-]?|t(?:r(?:ue?)?)?|f(?:a(?:l(?:se?)?)?)?|n(?:u(?:ll?)?)?)$/;
const ESCAPED: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** A text as it is written inside so many JSON strings. */
export function escaped(text: string, levels: number): string {
  return levels === 0 ? text : escaped(JSON.stringify(text).slice(1, -1), levels - 1);
}

/** The reverse of `escaped`, as far as the text is well formed. */
export function unescaped(text: string, levels: number): string {
  try {
    return levels === 0 ? text : unescaped(JSON.parse(`"${text}"`), levels - 1);
  } catch {
    return text;
  }
}

/**
 * Follows a text from its start, and knows whether it has come to stand in JSON, be that the whole text, a line, a
 * fenced block or a stretch of a sentence. It never looks ahead, so a stream can use it. JSON starts at a bracket, and
 * ends at its partner or at the first thing that JSON can't have.
 */
export class JsonContext {
  private brackets: string[] = [];
  private isAtKey = false;
  /** The bare value that is being read. Of a number, only the first character is kept. */
  private bare = "";
  private inString = false;
  private isStringEmpty = false;
  /** The escape that is being read, from its backslash. */
  private escape = "";
  /** Follows the content of the current string. */
  private inner: JsonContext | undefined;

  constructor(private readonly nesting = 1) {}

  /** How many JSON strings are open. */
  get levels(): number {
    return this.inString ? 1 + (this.inner?.levels ?? 0) : 0;
  }

  /** Whether the innermost open string is a key. */
  get isInKey(): boolean {
    return this.inString && (this.inner?.levels ? this.inner.isInKey : this.isAtKey);
  }

  /** Whether a value may start here. */
  get isAtValue(): boolean {
    return this.inString ? (this.inner?.isAtValue ?? false) : this.brackets.length > 0 && !this.isAtKey;
  }

  /** Whether the last thing read is the opening quote of a value. */
  get hasJustOpenedValue(): boolean {
    if (!this.inString || this.escape !== "") return false;
    return this.inner?.hasJustOpenedValue ?? (this.isStringEmpty && !this.isAtKey);
  }

  read(text: string): void {
    for (let at = 0; at < text.length; at++) {
      if (this.inString) this.readInString(text[at]);
      else this.readOutsideString(text[at]);
    }
  }

  private readOutsideString(char: string): void {
    const bare = this.bare + char;
    this.bare = "";
    if (char === "{" || char === "[") {
      this.brackets.push(char);
      this.isAtKey = char === "{";
    } else if (this.brackets.length === 0) return;
    else if (char === "}" || char === "]") this.brackets.pop();
    else if (char === ",") this.isAtKey = this.brackets.at(-1) === "{";
    else if (char === ":") this.isAtKey = false;
    else if (char === '"') this.inString = this.isStringEmpty = true;
    else if (char <= " ") return;
    else if (BARE_VALUE.test(bare)) this.bare = bare[0] <= "9" ? bare[0] : bare;
    else this.brackets = [];
  }

  private readInString(char: string): void {
    this.isStringEmpty = false;
    if (char === "\n" || (char === '"' && this.escape === "")) {
      if (char === "\n") this.brackets = [];
      this.inString = false;
      this.escape = "";
      this.inner = undefined;
    } else if (this.escape === "" && char !== "\\") this.readContent(char);
    else {
      this.escape += char;
      const isUnicode = this.escape[1] === "u";
      if (this.escape.length < (isUnicode ? 6 : 2)) return;
      const code = Number.parseInt(this.escape.slice(2), 16);
      this.escape = "";
      this.readContent(isUnicode ? String.fromCharCode(code) : (ESCAPED[char] ?? char));
    }
  }

  private readContent(char: string): void {
    if ((char === "{" || char === "[") && this.nesting < MAX_STRING_DEPTH)
      this.inner ??= new JsonContext(this.nesting + 1);
    this.inner?.read(char);
  }

  static {
    keepLayoutOf(new JsonContext());
  }
}
