import { eachMatch } from "./detectors/detector.ts";
import { isPlaceholder } from "./detectors/secret.ts";
import type { Finding } from "./finding.ts";
import type { KeyReader, Role } from "./keys.ts";

/** `key=`, `key: `, `"key":`, `'key' => `, `user[key]=` and `<key>`. */
const SETTING = /(?<![\w.-])(-{0,2}[A-Za-z_][\w.-]{0,79})(["'\]]{0,2})( {0,3}(?:=>|:=|[:=](?![=:]))[ \t]{0,8}|>)/g;
/** `<add key="ApiKey" value="…"/>`, as in XML settings and HTML forms. */
const ATTRIBUTES = /\b(?:name|key)=["']([^"'<>]{1,80})["'] {1,8}value=(?:"([^"]*)"|'([^']*)')/gi;
const QUOTED: Record<string, RegExp> = {
  '"': /[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*/y,
  "'": /[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*/y,
};
const ELEMENT = /[^<]*/y;
/** A comma or a semicolon ends a value only before a space or the next setting: a password may hold one. */
const WORD_END = /[\s"`]|\\"|[&,;](?=[\w.[\]%-]{1,80}=|[\s"']|$)|$/g;
const PARAMETER_END = /[\s"'&#<>]|\\"|$/g;
const LINE_END = /[\r\n"]|\\"|$/g;
const HEADER_END = /[\r\n"'`]|\\"|$/g;
const HEADER = /(?:authorization|cookie)$/i;
const CALL = /^[\w.]{1,80}\(/;
const SPACED_KINDS = ["name", "address", "birthdate"];

/** A setting whose key is sensitive. */
interface Setting {
  text: string;
  key: string;
  role: Role;
  keyStart: number;
  separator: string;
  start: number;
}

function endAt(stop: RegExp, text: string, start: number): number {
  stop.lastIndex = start;
  return (stop.exec(text) as RegExpExecArray).index;
}

function endOfRun(run: RegExp, text: string, start: number): number {
  run.lastIndex = start;
  return run.test(text) ? run.lastIndex : start;
}

function startsLine({ text, keyStart }: Setting): boolean {
  return /(?:^|[\r\n])[ \t-]{0,16}(?:export )?$/.test(text.slice(Math.max(0, keyStart - 32), keyStart));
}

/** Leaves out the punctuation of the sentence or the brackets around a setting. */
function trimmedEnd(text: string, start: number, end: number): number {
  const isBracketed = /[([{']/.test(text.slice(start, end));
  let trimmed = end;
  while (trimmed > start && (isBracketed ? ". " : ". )]}'").includes(text[trimmed - 1])) trimmed--;
  return trimmed;
}

/** Where a value without quotes ends. */
function bareEnd(setting: Setting): number {
  const { text, key, role, keyStart, separator, start } = setting;
  if (separator === "=" && /[?&]/.test(text.charAt(keyStart - 1))) return endAt(PARAMETER_END, text, start);
  if (HEADER.test(key) && separator.includes(":")) return endAt(HEADER_END, text, start);
  const end = endAt(WORD_END, text, start);
  if (startsLine(setting)) {
    const lineEnd = endAt(LINE_END, text, start);
    const isPassphrase = separator === "=" && /pass/i.test(key) && !/[=&|;#]/.test(text.slice(end, lineEnd));
    if ((lineEnd === end && role.kind === "secret") || isPassphrase || SPACED_KINDS.includes(role.kind as string))
      return lineEnd;
  }
  return trimmedEnd(text, start, end);
}

/** In prose and code a colon or a spaced `=` is common, so what follows one must look the part. */
function isBareSecret(setting: Setting, value: string): boolean {
  const { text, key, separator, start } = setting;
  if (separator === "=" || (HEADER.test(key) && separator.includes(":"))) return true;
  if (CALL.test(value)) return false;
  if (/[^A-Za-z.,_-]/.test(value)) return true;
  const endsLine = /^[\r\n]?$/.test(text.charAt(start + value.length));
  return endsLine && (/password$/i.test(key) || (separator !== ":" && startsLine(setting)));
}

function isBareValue(setting: Setting, value: string): boolean {
  const { text, role, keyStart, separator } = setting;
  // A container, a URL's scheme, a part of an ARN, a shell's default.
  if (/^[[{]|^\/\//.test(value) || (separator === ":" && /[:{]/.test(text.charAt(keyStart - 1)) && /^\D/.test(value)))
    return false;
  if (isPlaceholder(value)) return false;
  switch (role.kind) {
    case "secret":
      return isBareSecret(setting, value);
    case "email":
    case "ip":
      return false;
    case "phone":
    case "card":
    case "iban":
    case "ssn":
      // One with spaces in it is left to its detector, which knows where it ends.
      return /^[^ ]{7,40}$/.test(value) && /\d\d/.test(value);
    case "birthdate":
      return /\d/.test(value);
    default:
      return !CALL.test(value);
  }
}

function valueSpan(setting: Setting): [start: number, end: number, isValue: boolean] {
  const { text, key, keyStart, separator, start } = setting;
  if (separator === ">") {
    const end = text[keyStart - 1] === "<" ? endOfRun(ELEMENT, text, start) : start;
    return [start, end, text.startsWith(`</${key}`, end)];
  }
  if (Object.hasOwn(QUOTED, text.charAt(start))) {
    // In `log("password:", password)` the quote closes a string.
    if (text[keyStart - 1] === text[start] && text[keyStart + key.length] !== text[start]) return [start, start, false];
    const end = endOfRun(QUOTED[text[start]], text, start + 1);
    return [start + 1, end, !isPlaceholder(text.slice(start + 1, end))];
  }
  // Escaped quotes are read once the text has been unescaped.
  if (text[start] === "\\") return [start, start, false];
  const end = bareEnd(setting);
  return [start, end, isBareValue(setting, text.slice(start, end))];
}

function findAttributePairs(text: string, keys: KeyReader, findings: Finding[]): void {
  eachMatch(ATTRIBUTES, text, (match, end) => {
    const { role } = keys.read(match[1]);
    const value = match[2] ?? match[3];
    if (role?.kind === undefined || !/\S/.test(value) || isPlaceholder(value) || role.accepts?.(value) === false)
      return;
    findings.push({ kind: role.kind, start: end - 1 - value.length, end: end - 1 });
  });
}

/** Finds the values of sensitive keys in text: settings, headers, query strings, XML and fragments of JSON. */
export function findSettings(text: string, keys: KeyReader, findings: Finding[]): void {
  /** The end of the last value that was read and refused. Starting again inside it would take quadratic time. */
  let refusedUntil = 0;
  let rereads = 0;
  if (text.includes("<")) findAttributePairs(text, keys, findings);
  eachMatch(SETTING, text, ({ 1: key, 2: keyQuote, 3: separator, index: keyStart }, valueStart) => {
    const { role } = keys.read(key);
    const isLinkLabel = keyQuote === "]" && separator.startsWith(":");
    if (role?.kind === undefined || isLinkLabel) return;
    rereads = keyStart < refusedUntil ? rereads + 1 : 0;
    if (rereads > 8) return;
    const setting = { text, key, role, keyStart, separator, start: valueStart };
    const number = keyQuote === '"' ? /^-?\d+(?= ?[,}])/.exec(text.slice(valueStart, valueStart + 32)) : null;
    const [start, end, isValue] = number ? [valueStart, valueStart + number[0].length, true] : valueSpan(setting);
    const value = text.slice(start, end);
    if (isValue && /\S/.test(value) && (role.accepts?.(value) ?? true)) {
      findings.push({ kind: role.kind, start, end });
      SETTING.lastIndex = end;
    } else refusedUntil = Math.max(refusedUntil, end);
  });
}
