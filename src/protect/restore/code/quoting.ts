/** One layer of syntax round a value, such as a string's quotes, a here-document or a URL's query. */
export interface Quoting {
  /** Its opening quote, or else a name. */
  quote: string;
  /**
   * How a value is written in it, or `undefined` if no spelling is sure to be right.
   * @param line What stands before the value on its line.
   */
  escape(value: string, line: string): string | undefined;
  /**
   * Finds what is special in it. The group `end` closes it, `code` starts an interpolation, `restart` parts two
   * stretches of its content, and any other match is an escape.
   */
  tokens?: RegExp;
  /** What an escape stands for. */
  decode?(token: string): string;
  /** Whether only its quote is known, and not the language. */
  isGuess?: boolean;
  /** Whether it searches or edits a text, and so needs a value as that text spells it. */
  keepsSpelling?: boolean;
  /** Whether no other language is looked for in it. */
  isInnermost?: boolean;
}

const CONTROLS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", "\n": "" };
const BACKSLASH_ESCAPE = String.raw`\\(?:u[\dA-Fa-f]{4}|x[\dA-Fa-f]{2}|[^])`;

const tokensOf = (...patterns: string[]): RegExp => new RegExp(patterns.join("|"), "g");
const unless = (pattern: RegExp) => (value: string) => (pattern.test(value) ? undefined : value);
const lastCharacter = (token: string): string => token.slice(-1);
const escapeJson = (value: string): string => JSON.stringify(value).slice(1, -1);

function decodeBackslash(token: string): string {
  if (token[0] !== "\\") return token[0];
  return token.length > 2 ? String.fromCharCode(Number.parseInt(token.slice(2), 16)) : (CONTROLS[token[1]] ?? token[1]);
}

/** Only a tripled quote and a backtick hold line breaks. */
const endOf = (quote: string): string =>
  quote === '"' || quote === "'" ? `(?<end>${quote}|(?=\n))` : `(?<end>${quote})`;

/** A string with C's escapes, as JavaScript and Python have it. */
export function backslashed(quote: string): Quoting {
  const escapeOwnQuote = (value: string): string =>
    escapeJson(value).replaceAll('\\"', '"').replaceAll(quote[0], `\\${quote[0]}`);
  return {
    quote,
    escape: quote[0] === '"' ? escapeJson : escapeOwnQuote,
    tokens: tokensOf(BACKSLASH_ESCAPE, endOf(quote)),
    decode: decodeBackslash,
  };
}

export const JSON_STRING = backslashed('"');

export const TEMPLATE: Quoting = {
  quote: "`",
  escape: (value) => value.replace(/[\\`]|\$(?=\{|$)/g, "\\$&").replaceAll("\r", "\\r"),
  tokens: tokensOf(BACKSLASH_ESCAPE, endOf("`"), String.raw`(?<code>\$\{)`),
  decode: decodeBackslash,
};

export const RAW_TEMPLATE: Quoting = {
  quote: "String.raw",
  escape: (value) => value.replace(/[`\r]|\$(?=\{|$)|\\+(?=[`$\r]|$)/g, (part) => `\${${JSON.stringify(part)}}`),
  tokens: TEMPLATE.tokens,
};

/** A string that has no escapes, so that it can't hold its own quote. */
export function raw(quote: string): Quoting {
  const breaks = quote.length === 1 && quote !== "`" ? String.raw`|[\r\n]` : "";
  return { quote, escape: unless(new RegExp(quote[0] + breaks)), tokens: tokensOf(endOf(quote)) };
}

/** A Python string with any prefix. */
export function pythonString(prefix: string, quote: string): Quoting {
  const cooked = backslashed(quote);
  const escapeRaw = (value: string): string | undefined =>
    value.endsWith("\\") ? undefined : raw(quote).escape(value, "");
  const plain: Quoting = /r/i.test(prefix) ? { quote, escape: escapeRaw, tokens: cooked.tokens } : cooked;
  if (!/[ft]/i.test(prefix)) return plain;
  return {
    quote,
    escape: (value, line) => plain.escape(value, line)?.replace(/[{}]/g, "$&$&"),
    tokens: tokensOf(BACKSLASH_ESCAPE, endOf(quote), String.raw`\{\{|\}\}|(?<code>\{)`),
    decode: (token) => (token[0] === "\\" ? (plain.decode?.(token) ?? token) : token[0]),
  };
}

/** A string in which a quote is written twice, as in SQL, CSV and YAML. */
export function doubled(quote: string): Quoting {
  return {
    quote,
    escape: (value) => value.replaceAll(quote, quote + quote),
    tokens: tokensOf(quote + quote, `(?<end>${quote})`),
    decode: lastCharacter,
  };
}

/** MySQL takes a backslash for an escape, and standard SQL doesn't. */
export function sqlString(quote: string, backslashes: "plain" | "escapes" | "unknown"): Quoting {
  const standard = doubled(quote);
  if (backslashes === "plain") return standard;
  const escapeBackslashes =
    backslashes === "escapes" ? (value: string) => value.replaceAll("\\", "\\\\") : unless(/\\/);
  return {
    ...standard,
    escape: (value) => escapeBackslashes(value)?.replaceAll(quote, quote + quote),
    tokens: tokensOf(String.raw`\\[^]`, quote + quote, `(?<end>${quote})`),
  };
}

/** Quotes in an unknown language, which take a value only if it means the same in all. */
export function guessed(quote: string): Quoting {
  return { ...backslashed(quote), escape: unless(quote === '"' ? /["\\$`\r\n]/ : /['\\\r\n]/), isGuess: true };
}

/** POSIX Shell Command Language §2.2. */
export const SHELL_SINGLE: Quoting = {
  quote: "'",
  escape: (value) => value.replaceAll("'", String.raw`'\''`),
  tokens: tokensOf("(?<end>')"),
};

const SUBSTITUTION = String.raw`(?<code>\$\()`;
const decodeShell = (token: string): string => (token[1] === "\n" ? "" : token[1]);

export const SHELL_DOUBLE: Quoting = {
  quote: '"',
  escape: (value) => value.replace(/[\\$`"]/g, "\\$&"),
  tokens: tokensOf('\\\\[\\\\$`"\n]', '(?<end>")', SUBSTITUTION),
  decode: decodeShell,
};

export const SHELL_BACKTICKS: Quoting = {
  quote: "`",
  escape: (value) => value.replace(/[\\$`]/g, "\\$&"),
  tokens: tokensOf("\\\\[\\\\$`]", "(?<end>`)"),
  decode: decodeShell,
};

export const SHELL_WORD: Quoting = {
  quote: "word",
  escape: (value) => (/^[\p{L}\p{M}\p{N}_@%+=:,./-]*$/u.test(value) ? value : `'${SHELL_SINGLE.escape(value, "")}'`),
};

/** POSIX Shell Command Language §2.7.4. */
export function hereDocument(delimiter: string, isQuoted: boolean): Quoting {
  const end = String.raw`(?<end>(?<=\n)\t*${RegExp.escape(delimiter)}(?=\r?\n|$))`;
  const escapeLines = (value: string): string | undefined => {
    if (value.split("\n").includes(delimiter)) return undefined;
    return isQuoted ? value : SHELL_BACKTICKS.escape(value, "");
  };
  const tokens = isQuoted ? tokensOf(end) : tokensOf("\\\\[\\\\$`\n]", end, SUBSTITUTION);
  return { quote: "<<", escape: escapeLines, tokens, decode: decodeShell };
}

export const PRINTF_FORMAT: Quoting = {
  quote: "printf",
  escape: (value) => value.replace(/[\\%]/g, "$&$&"),
  tokens: tokensOf(String.raw`\\[\\nrt]|%%`),
  decode: decodeBackslash,
};

/** `echo` reads escapes in dash and zsh, and not in bash. */
export const ECHOED: Quoting = { quote: "echo", escape: unless(/\\/) };

/** Brackets make a character plain in basic and in extended expressions, where a backslash does so in only one. */
const escapeRegExp = (value: string): string => value.replace(/[\\.*[\]^$]/g, "\\$&").replace(/[+?(){}|]/g, "[$&]");

export const FIXED_SEARCH: Quoting = { quote: "search", escape: String, keepsSpelling: true, isInnermost: true };
export const REGULAR_EXPRESSION: Quoting = { ...FIXED_SEARCH, escape: escapeRegExp };

/** A part of `/pattern/` or of `s/pattern/replacement/`. */
export function delimited(delimiter: string, part: "pattern" | "replacement"): Quoting {
  const escapePart = (value: string): string | undefined => {
    if (value.includes("\n")) return undefined;
    // What a delimiter that is also an operator means behind a backslash differs between programs.
    if (value.includes(delimiter) && /[.*[\]^$+?(){}|&]/.test(delimiter)) return undefined;
    const text = part === "pattern" ? escapeRegExp(value) : value.replace(/[\\&]/g, "\\$&");
    return text.replaceAll(delimiter, `\\${delimiter}`);
  };
  const tokens = tokensOf(String.raw`\\.|\[(?:\\.|[^\]\\\n])*\]`, `(?<end>${RegExp.escape(delimiter)}|(?=\n))`);
  return { ...FIXED_SEARCH, escape: escapePart, tokens };
}

/** XML §2.4. A reference stays, since a value that was read in markup has its escapes already. */
const escapeMarkup = (value: string): string => value.replace(/&(?!#?\w+;)/g, "&amp;").replaceAll("<", "&lt;");

export const MARKUP_TEXT: Quoting = { quote: "", escape: escapeMarkup, isInnermost: true };

export function markupAttribute(quote: string): Quoting {
  const reference = `&#${quote.charCodeAt(0)};`;
  return {
    quote,
    escape: (value) => escapeMarkup(value).replaceAll(quote, reference),
    tokens: tokensOf(`(?<end>${quote})`),
  };
}

/** The lines of one file in a patch. Each line of a value needs the sign. */
export const PATCH_LINES: Quoting = {
  quote: "patch",
  escape: (value, line) => value.replaceAll("\n", `\n${/^[ -]/.exec(line)?.[0] ?? "+"}`),
  tokens: /(?<=\n)(?:(?<end>(?=\*\*\* \w+ (?:File:|Patch)|diff --git |\+\+\+ ))|(?<restart>@@.*\n)|[ +-])/g,
  decode: () => "",
};

/** Stands for itself in a Markdown text, up to a pattern. */
export const verbatimUntil = (end: string): Quoting => ({
  quote: "",
  escape: String,
  tokens: tokensOf(`(?<end>${end})`),
});

export const comment = (end: string): Quoting => ({ ...verbatimUntil(end), isInnermost: true });

/** Takes only the values that need no quotes. */
export const unquoted = (needsQuotes: RegExp): Quoting => ({
  quote: "",
  escape: unless(needsQuotes),
  isInnermost: true,
});

/** RFC 3986 §2.1, less the escapes that a part has no need of. */
function urlPart(needless: RegExp): Quoting {
  const encode = (value: string): string => encodeURIComponent(value.toWellFormed()).replaceAll("'", "%27");
  return { quote: "url", escape: (value) => encode(value).replace(needless, decodeURIComponent), isInnermost: true };
}

/** A value in a URL's query or in a form's body. */
export const QUERY_VALUE = urlPart(/%40|%3A|%2F/g);

const URL_PARTS: [before: RegExp, part: Quoting][] = [
  [
    /(?:\w:\/\/|(?:^|\s)\/)[^\s?#"'<>`]*\?(?:[^\s#"'<>`()]*&)?[\w.%[\]-]+=[^\s&#"'<>`()]*$|^mailto:\S*[?&]\w+=[^\s&]*$/,
    QUERY_VALUE,
  ],
  [/\w:\/\/[^\s/?#@"'<>`]*:$/, urlPart(/(?!)/g)],
  [/\bhttps?:\/\/[^\s/?#"'<>`]+\/[^\s?#"'<>`(),;]*$/, urlPart(/%40|%3A|%2F|%2B|%3D/g)],
];

/** The part of a URL that a line has come to: a value of its query, its password or its path. */
export function urlPartAfter(line: string): Quoting | undefined {
  return /[/?]/.test(line) ? URL_PARTS.find(([before]) => before.test(line))?.[1] : undefined;
}

/** The value that a text spells in a layer, or `undefined` if languages differ on that. */
export function meaningIn({ quote, isGuess }: Quoting, spelled: string): string | undefined {
  if (quote === "url") {
    try {
      return decodeURIComponent(spelled);
    } catch {
      return spelled;
    }
  }
  if (quote !== '"' && quote !== "'") return spelled;
  const escapes = spelled.match(new RegExp(String.raw`${BACKSLASH_ESCAPE}|\\$`, "g")) ?? [];
  if (escapes.length === 0) return quote === "'" ? spelled.replaceAll("''", "'") : spelled;
  // One backslash that is an escape nowhere shows that the others are none either.
  if (escapes.some((token) => !/^\\(?:[\\'"`$/0abfnrtv]|[ux]\w+)$/.test(token))) return spelled;
  const sure = quote === '"' ? /^\\(?:[\\"]|u\w+)$/ : /^\\(?:'|u\w+)$/;
  if (isGuess && !escapes.every((token) => sure.test(token))) return undefined;
  return spelled.replace(new RegExp(BACKSLASH_ESCAPE, "g"), decodeBackslash);
}
