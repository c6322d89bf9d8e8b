import { TamisError } from "../value/errors.ts";
import { didYouMean } from "../value/suggest.ts";
import { parseFilter } from "./parse-filter.ts";
import { parseScript } from "./parse-script.ts";
import { Scanner } from "./scanner.ts";
import { type Dialect, type MemberPick, type Path, type Pick, type Segment, TYPE_NAMES } from "./syntax.ts";

/** RFC 9535 §2.5.1.1. */
const STANDARD_NAME = /[A-Za-z_\u0080-\ud7ff\ue000-\u{10ffff}][\w\u0080-\ud7ff\ue000-\u{10ffff}]*/uy;
const FILTER_NAME = /[\w$@\u0080-\uffff][-\w$@\u0080-\uffff]*/y;
// jsonpath-plus takes nearly anything for a name. What looks like broken syntax is refused, or it would match nothing.
const DOTTED_NAME = /(?!\s)(?:(?!@\w+\()[^.,[\]()'"*=<>|^~])+/y;
const BRACKETED_NAME = /(?![@$][.[])[^,[\]()'"*=<>|]+/y;
const INDEX_OR_SLICE = /(?:0|-?[1-9]\d*)\s*[,\]]|(?:-?\d+\s*)?:[-\d:\s]*(?:[,\]]|$)/y;
const QUOTE_ADVICE = " Quote a key that holds punctuation: ['a (b)'].";

function memberNamed(name: string): MemberPick {
  return { type: "member", name, index: /^(?:0|[1-9]\d{0,14})$/.test(name) ? Number(name) : undefined };
}

class PathParser {
  constructor(private readonly scanner: Scanner) {}

  path(): Path {
    const { scanner } = this;
    const path: Path = { segments: [...this.start(), ...this.segments(false)] };
    if (!scanner.strict) {
      this.ending(path);
      scanner.skipBlanks();
    }
    if (!scanner.done) scanner.expected("the next step or the end", QUOTE_ADVICE);
    return path;
  }

  /** Reads the `$`, or the first step where the `$` is left out. */
  private start(): Segment[] {
    const { scanner } = this;
    if (scanner.strict) return scanner.eat("$") ? [] : scanner.expected('"$"');
    scanner.skipBlanks();
    if (scanner.sees("/")) scanner.fail("this looks like a JSON Pointer. Write /a/0 as $.a[0].");
    if (scanner.take(/[$@](?=[\s.[@^~]|$)/y) || scanner.sees(".") || scanner.sees("[")) return [];
    return [{ type: "child", picks: this.dotted(false) }];
  }

  private ending(path: Path): void {
    const { scanner } = this;
    const start = scanner.at;
    const name = scanner.take(/@\w+\(\)/y)?.slice(1, -2);
    if (name === undefined) path.readsKey = scanner.eat("~");
    else {
      path.only = TYPE_NAMES.find((known) => known === name);
      if (!path.only) scanner.fail(`JSON has no type "${name}".${didYouMean(name, TYPE_NAMES)}`, start);
    }
  }

  private segments(inFilter: boolean): Segment[] {
    const { scanner } = this;
    const segments: Segment[] = [];
    for (;;) {
      const start = scanner.at;
      scanner.skipBlanks();
      // To jsonpath-plus, `$.[a]` is `$..[a]`.
      if (scanner.eat("..") || (!scanner.strict && !inFilter && scanner.take(/\.(?=\[)/y))) {
        segments.push({
          type: "descendant",
          picks: scanner.sees("[") ? this.bracket(inFilter) : this.dotted(inFilter),
        });
      } else if (scanner.sees("[")) segments.push({ type: "child", picks: this.bracket(inFilter) });
      else if (scanner.eat(".")) segments.push({ type: "child", picks: this.dotted(inFilter) });
      else if (!scanner.strict && !inFilter && scanner.eat("^")) segments.push({ type: "parent" });
      else {
        scanner.at = start;
        return segments;
      }
    }
  }

  private dotted(inFilter: boolean): Pick[] {
    const { scanner } = this;
    if (scanner.eat("*")) return [{ type: "wildcard" }];
    if (scanner.strict) return [{ type: "member", name: scanner.take(STANDARD_NAME) ?? scanner.expected("a name") }];
    if (inFilter) return [memberNamed(scanner.take(FILTER_NAME) ?? scanner.expected("a name"))];
    const picks: Pick[] = [];
    do picks.push(memberNamed(scanner.string() ?? this.bareName(DOTTED_NAME)));
    while (scanner.eat(","));
    return picks;
  }

  private bareName(pattern: RegExp): string {
    const { scanner } = this;
    const start = scanner.at;
    const name = (scanner.take(pattern) ?? scanner.expected("a name", QUOTE_ADVICE)).trimEnd();
    if (name === "$") scanner.fail("a second path starts here. Give each path by itself, or write ['$'].", start);
    // jsonpath-plus escapes a name with a backtick.
    return name.length > 1 && name.startsWith("`") ? name.slice(1) : name;
  }

  private bracket(inFilter: boolean): Pick[] {
    const { scanner } = this;
    scanner.eat("[");
    const picks = scanner.nested(() => scanner.list(() => this.pick(scanner.strict || inFilter)));
    scanner.close("]");
    return picks;
  }

  private pick(standard: boolean): Pick {
    const { scanner } = this;
    const start = scanner.at;
    if (scanner.eat("*")) return { type: "wildcard" };
    if (scanner.eat("?")) return this.filter();
    const name = scanner.string();
    if (name !== undefined) return standard ? { type: "member", name } : memberNamed(name);
    if (!standard) {
      if (scanner.sees("(")) return { type: "computed", expression: parseScript(scanner) };
      if (!scanner.take(INDEX_OR_SLICE)) return memberNamed(this.bareName(BRACKETED_NAME));
      scanner.at = start;
    }
    const index = this.integer();
    if (scanner.eatSpaced(":")) return this.slice(index);
    if (index === undefined) return scanner.expected("a quoted name, an index, a slice, * or a filter");
    return { type: "member", index, name: standard ? undefined : String(index) };
  }

  private slice(start: number | undefined): Pick {
    const end = this.integer();
    const step = this.scanner.eatSpaced(":") ? this.integer() : undefined;
    return { type: "slice", start, end, step: step ?? 1 };
  }

  private integer(): number | undefined {
    const start = this.scanner.at;
    const digits = this.scanner.take(/0|-?[1-9]\d*/y);
    if (digits === undefined) return undefined;
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : this.scanner.fail("this index is too large.", start);
  }

  /** A filter that is wrapped whole in parentheses is a script if it can be read as one. */
  private filter(): Pick {
    const { scanner } = this;
    scanner.skipBlanks();
    const start = scanner.at;
    const languages =
      scanner.strict || !scanner.sees("(") ? (["standard"] as const) : (["script", "standard"] as const);
    let furthest = { at: -1, error: undefined as unknown };
    for (const language of languages) {
      scanner.at = start;
      try {
        const expression =
          language === "script" ? parseScript(scanner) : parseFilter(scanner, () => this.segments(true));
        scanner.skipBlanks();
        if (scanner.sees("]") || scanner.sees(",")) return { type: "filter", language, expression };
        scanner.expected(
          '"]"',
          scanner.strict || scanner.done ? "" : " JavaScript needs [?(…)] around the whole test.",
        );
      } catch (error) {
        if (!(error instanceof TamisError)) throw error;
        // The grammar that read further is the one that was meant.
        if (scanner.at >= furthest.at) furthest = { at: scanner.at, error };
      }
    }
    throw furthest.error;
  }
}

/** Reads a path into its syntax tree, or throws an error that points at the first thing it can't read. */
export function parsePath(text: string, dialect: Dialect): Path {
  return new PathParser(new Scanner(text, dialect === "rfc9535")).path();
}
