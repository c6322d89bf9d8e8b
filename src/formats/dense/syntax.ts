/** The newest version of the notation. A text states the oldest that has all it uses. */
export const VERSION = 3;

/** What stands between values on a line. A space joins the next word's token, which a comma mostly doesn't. */
export type Separator = "," | " ";
/** After the version, it says that spaces separate values. */
export const SPACED_MARK = "spaced";
export const SPACED_LINE = `!dense 3 ${SPACED_MARK}`;

/** How many references may lie on the way from the top of a document to any value. */
export const MAX_REFERENCE_DEPTH = 2;

/** Stands for a key that a record doesn't have. */
export const ABSENT_MARK = "-";

/** In a table: the value at this place in the row above. */
export const ABOVE_MARK = "^";
/** In an array, between a count and the value in parentheses that stands there so often. */
export const TIMES_MARK = "×";

/** What a shape may insert besides its fields: the key that a record stands under, and that key after its last `/`. */
export const KEY_PARTS = {
  key: (key: string): string => key,
  key_end: (key: string): string => key.slice(key.lastIndexOf("/") + 1),
} as const;

export type KeyPart = keyof typeof KEY_PARTS;

export const isKeyPart = (name: string): name is KeyPart => Object.hasOwn(KEY_PARTS, name);

/** A part of a key or a text as a value: a number where that has the same digits, which then needs no quotes. */
export const partValue = (text: string): string | number => (/^(?:0|[1-9]\d{0,14})$/.test(text) ? Number(text) : text);

const SYNTAX = /[,()[\]{}"`=\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|^[\s$#!]|\s$|^$/u;
/** Wider than what the decoder reads as a number or a word, since a reader would take `True` or `007` for one too. */
const LOOK_ALIKE = /^(?:true|false|null|none|nan|undefined|-|\^|[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)$/i;
/** JSON leaves these as they are, but they may be shown as a new line. */
const LINE_BREAKS = /[\u0085\u2028\u2029]/g;

export function quoted(text: string): string {
  return JSON.stringify(text).replace(LINE_BREAKS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const needsQuotes = (text: string, separator: Separator): boolean =>
  SYNTAX.test(text) || (separator === " " && /\s/.test(text));

/** One that starts with `@` can't pass for a shape, which has a `(` or `=` after its name. */
export function stringText(text: string, separator: Separator): string {
  return needsQuotes(text, separator) || LOOK_ALIKE.test(text) ? quoted(text) : text;
}

export function keyText(key: string, separator: Separator): string {
  return needsQuotes(key, separator) || /^@|[:?]/.test(key) ? quoted(key) : key;
}

/** A template has no escapes, so its fixed text can't hold what would need one. */
export function fitsTemplate(text: string): boolean {
  return !/[`\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|\$\{/u.test(text);
}
