import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";

const PREDEFINED: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** Comments and other strings are matched too, so that nothing in them passes for a declaration (XML 1.0 §4.2). */
const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([^\s%"']+)\s+(?:"([^"]*)"|'([^']*)')|"[^"]*"|'[^']*'/g;
const REFERENCE = /&([^\s&;]+);/g;
const MAX_NESTING = 64;
/** Entities may add this many times the text so far, where that is more than their fixed limit. */
const MAX_GROWTH = 10;

function characterOf(name: string): string | undefined {
  if (!/^#(?:\d+|x[\da-f]+)$/i.test(name)) return undefined;
  const code = name[1] === "x" ? Number.parseInt(name.slice(2), 16) : Number(name.slice(1));
  return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

/** The entities that a document declares in itself. Nothing is ever fetched. */
export class Entities {
  /** How many references were left as they were typed, since their text is in another file. */
  unexpanded = 0;
  private hasDoctype = false;
  private added = 0;
  private readonly declared = new Map<string, string>();
  private readonly expanded = new Map<string, string>();

  /** @param charactersRead How much of the document has been read. */
  constructor(private readonly charactersRead: () => number) {}

  declare(doctype: string): void {
    this.hasDoctype = true;
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || this.declared.has(name)) continue;
      // A character's reference is replaced where it is declared, and an entity's where it is used (§4.5).
      const literal = doubleQuoted ?? singleQuoted;
      this.declared.set(
        name,
        literal.replace(REFERENCE, (reference, inner) => characterOf(inner) ?? reference),
      );
    }
  }

  /** What `&name;` stands for, or `undefined` where it can't have been declared anywhere. */
  textOf(name: string, nesting = 0): string | undefined {
    if (Object.hasOwn(PREDEFINED, name)) return PREDEFINED[name];
    if (!this.hasDoctype || !/^[\p{L}_:][\p{L}\p{N}_:.-]*$/u.test(name)) return undefined;
    const text = this.expanded.get(name) ?? this.expand(name, nesting);
    this.added += text.length;
    if (this.added > Math.max(LIMITS.entityText, MAX_GROWTH * this.charactersRead())) {
      throw new TamisError("limit", "The XML's entities expand to more than the limit of 32 MB.");
    }
    return text;
  }

  private expand(name: string, nesting: number): string {
    const declared = this.declared.get(name);
    if (declared === undefined) {
      this.unexpanded++;
      return `&${name};`;
    }
    if (nesting > MAX_NESTING) {
      throw new TamisError("limit", `The XML's entities refer to themselves, or nest more than ${MAX_NESTING} deep.`);
    }
    const text = declared.replace(
      REFERENCE,
      (reference, inner) => characterOf(inner) ?? this.textOf(inner, nesting + 1) ?? reference,
    );
    this.expanded.set(name, text);
    return text;
  }
}
