import * as quotings from "./quoting.ts";
import { backslashed, comment, delimited, doubled, guessed, JSON_STRING, type Quoting, raw } from "./quoting.ts";

/** As much of a language as tells where its strings and comments are. */
export interface Dialect {
  /** Finds what may open a layer. In a language with interpolation it also finds the brackets that may end one. */
  openers?: RegExp;
  /** @param before The text before the token. */
  open?(token: string, before: string): Quoting | undefined;
  /** The layer of a value that stands outside all others. */
  bare?(before: string): Quoting | undefined;
  /** Whether a word outside its strings and comments is an identifier. */
  isProgram?: boolean;
}

/** A quote after a letter is an apostrophe. */
const QUOTE = String.raw`(?<![\p{L}\p{N}])["']`;
const LINE_COMMENT = comment("(?=\n)");
const BLOCK_COMMENT = comment(String.raw`\*/`);
const STRINGS: Record<string, Quoting> = { '"': JSON_STRING, "'": backslashed("'") };
const GUESSES: Record<string, Quoting> = { '"': guessed('"'), "'": guessed("'") };

const openersOf = (...patterns: string[]): RegExp => new RegExp(patterns.join("|"), "gu");
const withOpeners = (openers: RegExp, layers: Record<string, Quoting>): Dialect => ({
  openers,
  open: (token) => layers[token],
});

/** A text that is one layer from its start to its end. */
export const whole = (quoting: Quoting): Dialect => ({ openers: /^/g, open: () => quoting });

export const PLAIN: Dialect = {};

const BEFORE_JSON_STRING = /(?:"\s*:|[[{]|[[{][\s\S]*["\d\]}el],)\s*$/;
/** An assignment, a call, a list, a key or an indent. A sentence has none of them before a quotation. */
const BEFORE_STRING =
  /(?:=|\w\(|[[{]|[([{][^\n]*,|["']\s*[,:+]|(?:[\n\t→{,|│]|\d:) *[\w-]+:|[\t→]|\n |\d[:|│] )[ \t]*$/;

export const UNKNOWN: Dialect = {
  openers: openersOf(QUOTE),
  open(token, before) {
    if (token === '"' && BEFORE_JSON_STRING.test(before)) return JSON_STRING;
    return BEFORE_STRING.test(before) ? GUESSES[token] : undefined;
  },
};

/** In a Dockerfile, a Makefile or a file of variables, these may open a string or an expansion. */
export const UNQUOTED_IN_CODE = quotings.unquoted(/["'`\\$]/);

/** Code in a language that isn't known. Any quote may open a string there, as in `puts 'a'` and `name eq 'a'`. */
export const UNKNOWN_CODE: Dialect = {
  ...UNKNOWN,
  open: (token, before) => UNKNOWN.open?.(token, before) ?? GUESSES[token],
  bare: (before) => quotings.urlPartAfter(before) ?? UNQUOTED_IN_CODE,
};

export const JSON_TEXT = withOpeners(/"/g, STRINGS);

const C_LAYERS: Record<string, Quoting> = { ...STRINGS, "//": LINE_COMMENT, "/*": BLOCK_COMMENT };
const REGEXP_LITERAL = delimited("/", "pattern");

export const JAVASCRIPT: Dialect = {
  openers: openersOf(QUOTE, "[`{}]", "(?<!https?:|/)/[/*]?"),
  open(token, before) {
    if (token === "`") return before.endsWith("String.raw") ? quotings.RAW_TEMPLATE : quotings.TEMPLATE;
    if (token === "/") return /(?:[=(,:!&|?]|\breturn) *$/.test(before) ? REGEXP_LITERAL : undefined;
    return C_LAYERS[token];
  },
  isProgram: true,
};

/** Go, Java, Rust and their like, in which a single quote holds no more than a character. */
export const C_LIKE: Dialect = {
  ...withOpeners(/(?<!'\\?)["`]|\/[/*]/g, { ...C_LAYERS, "`": raw("`") }),
  isProgram: true,
};

export const PYTHON: Dialect = {
  openers: openersOf(`"""|'''`, String.raw`(?<![\p{L}\p{N}])[rRbBfFtTuU]{0,2}(?:"""|'''|["'])`, "[#{}]"),
  open(token) {
    if (token === "#") return LINE_COMMENT;
    const start = token.search(/["']/);
    return start < 0 ? undefined : quotings.pythonString(token.slice(0, start), token.slice(start));
  },
  isProgram: true,
};

const HERE_DOCUMENT = /(?<!<)<<-?[ \t]*(['"\\]?)([A-Za-z_][\w-]*)['"]?(?:[^\n"']|"[^"\n]*"|'[^'\n]*')*$/;
const SHELL_LAYERS: Record<string, Quoting> = {
  "'": quotings.SHELL_SINGLE,
  '"': quotings.SHELL_DOUBLE,
  "`": quotings.SHELL_BACKTICKS,
  "$'": { ...STRINGS["'"], tokens: /\\[\s\S]|(?<end>')/g },
  "#": LINE_COMMENT,
};

export const SHELL: Dialect = {
  openers: /\\[\s\S]|\$'|["'`()\n]|(?<!\S)#/g,
  open(token, before) {
    if (token !== "\n") return SHELL_LAYERS[token];
    const match = HERE_DOCUMENT.exec(before);
    return match ? quotings.hereDocument(match[2], match[1] !== "") : undefined;
  },
  bare: () => quotings.SHELL_WORD,
};

function sql(backslashes: Parameters<typeof quotings.sqlString>[1]): Dialect {
  return withOpeners(openersOf(QUOTE, String.raw`\b[EN]'|--|/\*`), {
    "'": quotings.sqlString("'", backslashes),
    "N'": quotings.sqlString("'", backslashes),
    "E'": quotings.sqlString("'", "escapes"),
    '"': quotings.sqlString('"', backslashes),
    "--": LINE_COMMENT,
    "/*": BLOCK_COMMENT,
  });
}

export const ANY_SQL = sql("unknown");
export const STANDARD_SQL = sql("plain");
export const MYSQL = sql("escapes");

const BEFORE_YAML_VALUE = /(?:^|\n)[ \t]*(?:- +|(?:- +)?[\w."'-]+: +)$/;
const YAML_STRINGS: Record<string, Quoting> = { '"': JSON_STRING, "'": doubled("'") };
const YAML_PLAIN = quotings.unquoted(/^["'&*!|>%@`[{#]|: | #|\n/);

export const YAML: Dialect = {
  openers: /["']/g,
  open(token, before) {
    if (BEFORE_YAML_VALUE.test(before) || /[[{,] *$|": $/.test(before)) return YAML_STRINGS[token];
    // A scalar may be a script, with strings of its own.
    return /[\s(=]$/.test(before) ? GUESSES[token] : undefined;
  },
  bare: (before) => (BEFORE_YAML_VALUE.test(before) ? YAML_PLAIN : undefined),
};

export const TOML = withOpeners(openersOf(`"""|'''|#`, QUOTE), {
  '"""': backslashed('"""'),
  "'''": raw("'''"),
  '"': JSON_STRING,
  "'": raw("'"),
  "#": LINE_COMMENT,
});

/** Its readers agree only on single quotes. */
export const DOTENV: Dialect = {
  ...withOpeners(/(?<==)["']/g, { '"': GUESSES['"'], "'": raw("'") }),
  bare: UNKNOWN_CODE.bare,
};

export const CSV: Dialect = {
  ...withOpeners(/(?<![^,;\t\n])"/g, { '"': doubled('"') }),
  bare: () => quotings.unquoted(/[,"\n]/),
};

const IN_TAG = /<[A-Za-z][^<>]*=$/;

/** XML and HTML. */
export const MARKUP: Dialect = {
  openers: openersOf(QUOTE, String.raw`<(?:script|style)\b[^<>]*(?<!/)>|<!\[CDATA\[|<!--`),
  open(token, before) {
    if (token === "<!--") return comment("-->");
    if (token === "<![CDATA[") return quotings.verbatimUntil(String.raw`\]\]>`);
    if (token.startsWith("<")) return quotings.verbatimUntil("</(?:script|style)");
    // A patch may start within a script.
    return IN_TAG.test(before) ? quotings.markupAttribute(token) : UNKNOWN.open?.(token, before);
  },
  bare: (before) => quotings.urlPartAfter(before) ?? quotings.MARKUP_TEXT,
};

const SED_SUBSTITUTION = /(?<![a-z\\])s([^\w\s\\])(?:\\.|(?!\1)[^\\\n])*(\1(?:\\.|(?!\1)[^\\\n])*)?$/;

export const SED: Dialect = {
  bare(before) {
    const match = SED_SUBSTITUTION.exec(before);
    if (match) return delimited(match[1], match[2] === undefined ? "pattern" : "replacement");
    return /(?:^|[;,{\n] *)\/(?:\\.|[^\\/])*$/.test(before) ? REGEXP_LITERAL : quotings.unquoted(/[\\\n]/);
  },
};

/** A unified diff, or the format of OpenAI's `apply_patch`. */
export const PATCH: Dialect = {
  openers: /(?<![^\n])(?:\*\*\* \w+ File:|\+\+\+|@@) ?.*\n|^[ +]/g,
  open: () => quotings.PATCH_LINES,
};

/** CommonMark §4.5 and §6.1. */
export const MARKDOWN: Dialect = {
  openers: /(?<=(?:^|\n) {0,12})(?:`{3,}[^`\n]*|~{3,}.*)\n|`+/g,
  open(token) {
    const [run] = /^[`~]+/.exec(token) as RegExpExecArray;
    return quotings.verbatimUntil(token.endsWith("\n") ? String.raw`(?<=\n) *${run}+` : `${run}|(?=\n)`);
  },
};
