import { automatonOf, type Pattern, patternTooLarge, type Term } from "./automaton.ts";

export type { Pattern };

// RFC 9485 §3.
const ESCAPE = String.raw`\\[-()*+.?[\\\]^nrt{|}]`;
const CATEGORY = String.raw`\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}`;
const CLASS_CHAR = String.raw`(?:[^-[\\\]\p{Cs}]|${ESCAPE})`;
const CLASS_ITEM = `(?:${CLASS_CHAR}(?:-${CLASS_CHAR})?|${CATEGORY})`;
const CLASS = String.raw`\[(?!\^\])\^?(?:-|${CLASS_ITEM})${CLASS_ITEM}*-?\]`;
const CHAR_SET = new RegExp(`${ESCAPE}|${CATEGORY}|${CLASS}`, "uy");
const PLAIN_CHAR = /[^()*+?[\\\]{|}\p{Cs}]/uy;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
const MAX_PATTERN_CHARACTERS = 20_000;
const MAX_PATTERN_DEPTH = 100;

class PatternParser {
  private at = 0;

  constructor(private readonly source: string) {}

  whole(): Term {
    const term = this.choice(0);
    if (this.at < this.source.length) throw new SyntaxError();
    return term;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private choice(depth: number): Term {
    if (depth > MAX_PATTERN_DEPTH) throw patternTooLarge();
    const branches: Term[] = [];
    do {
      const terms: Term[] = [];
      for (let atom = this.atom(depth); atom; atom = this.atom(depth)) terms.push(this.quantified(atom));
      branches.push({ type: "sequence", terms });
    } while (this.take(/\|/y));
    return { type: "choice", terms: branches };
  }

  private quantified(term: Term): Term {
    const found = this.take(QUANTIFIER);
    if (!found) return term;
    const [sign, from, comma, to] = found;
    if (from === undefined)
      return { type: "repeat", term, least: sign === "+" ? 1 : 0, most: sign === "?" ? 1 : Infinity };
    const most = comma ? Number(to || Infinity) : Number(from);
    if (most < Number(from)) throw new SyntaxError();
    return { type: "repeat", term, least: Number(from), most };
  }

  private atom(depth: number): Term | undefined {
    if (this.take(/\(/y)) {
      const group = this.choice(depth + 1);
      if (!this.take(/\)/y)) throw new SyntaxError();
      return group;
    }
    const set = this.take(CHAR_SET)?.[0];
    if (set) {
      const native = new RegExp(set.startsWith("[") ? set : `[${set}]`, "u");
      return { type: "char", accepts: (char) => native.test(char) };
    }
    const plain = this.take(PLAIN_CHAR)?.[0];
    // Anchors, as they become under the mapping to ECMAScript in RFC 9485 §5.3.
    if (plain === "^" || plain === "$") return { type: "anchor", at: plain === "^" ? "start" : "end" };
    if (plain === ".") return { type: "char", accepts: (char) => char !== "\n" && char !== "\r" };
    return plain === undefined ? undefined : { type: "char", accepts: (char) => char === plain };
  }
}

/** Compiles an I-Regexp, or gives `undefined` for text that isn't one. */
export function compilePattern(source: string): Pattern | undefined {
  if (source.length > MAX_PATTERN_CHARACTERS) throw patternTooLarge();
  try {
    return automatonOf(new PatternParser(source).whole());
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
