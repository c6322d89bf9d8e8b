import type { Span } from "../spans.ts";
import type { LabelSearch } from "./search.ts";

/** A string's content, and where its closing quote ends. */
export interface Literal extends Span {
  after: number;
}

/** With the prefixes of Python, C#, SQL, the shell and PHP's dumps. */
const OPENING = /(?:[bBrRuUfFNEL]{1,2}|[@$]|string\(\d{1,6}\) )?("""|'''|["'`“„‘«「] ?)/y;
const CLOSERS: Record<string, RegExp> = {
  '"': /(?<!\\)(?:\\\\){0,8}"|[\r\n]/g,
  // SQL and YAML double a quote to escape it.
  "'": /(?<![\\'])(?:\\\\|''){0,8}'(?![\p{L}'])|[\r\n]/gu,
  "`": /[`\r\n]/g,
  '"""': /"""/g,
  "'''": /'''/g,
  "“": /[”"\r\n]/g,
  "„": /[“”"\r\n]/g,
  "‘": /[’\r\n]/g,
  "「": /[」\r\n]/g,
  "«": / ?»|[\r\n]/g,
};
const CLOSER = /((?:\\\\|'')*)(?:"""|'''|["'`”“’」]| ?»)/y;

/** The string that starts at a position. One that isn't closed runs to the end of its line. */
export function literalAt(search: LabelSearch, at: number): Literal | undefined {
  const opening = search.matchAt(OPENING, at);
  if (!opening) return undefined;
  const quote = opening[1].trimEnd();
  const start = at + opening[0].length - (quote === "«" ? 0 : opening[1].length - quote.length);
  if (quote.length === 1 && search.text[start] === quote) return { start, end: start, after: start + 1 };
  const stop = search.indexOf(CLOSERS[quote], start);
  if (quote.length === 3) return { start, end: stop < search.text.length ? stop : start, after: stop + 3 };
  const closer = search.matchAt(CLOSER, stop);
  if (!closer) return { start, end: stop, after: stop };
  const end = stop + closer[1].length;
  return { start, end, after: end + (quote === "«" ? closer[0].length : 1) };
}

/** The quote of the string in which a position stands, going by its line so far. */
export function enclosingQuote(search: LabelSearch, at: number): string | undefined {
  const before = search.before(at, 200);
  const line = before.slice(before.lastIndexOf("\n") + 1).replace(/\\.|(?<=\p{L})'(?=\p{L}{1,2}\b)/gu, "");
  return /["'`]/.exec(line.replace(/^(?:[^"'`]|"[^"]*"|'[^']*'|`[^`]*`)*/, ""))?.[0];
}
