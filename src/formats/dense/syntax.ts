/** The version of the notation that this release reads and writes. */
export const VERSION = 1;

/** How many references may lie on the way from the top of a document to any value. */
export const MOST_REFERENCES = 2;

/** Stands for a key that a record doesn't have. */
export const ABSENT_MARK = "-";

const SYNTAX = /[,()[\]{}"`=\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|^[\s$@#!]|\s$|^$/u;
/** Wider than what the decoder reads as a number or a word, since a reader would take `True` or `007` for one too. */
const LOOK_ALIKE = /^(?:true|false|null|none|nan|undefined|-|[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)$/i;
/** JSON leaves these as they are, but they may be shown as a new line. */
const LINE_BREAKS = /[\u0085\u2028\u2029]/g;

function quoted(text: string): string {
  return JSON.stringify(text).replace(LINE_BREAKS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function stringText(text: string): string {
  return SYNTAX.test(text) || LOOK_ALIKE.test(text) ? quoted(text) : text;
}

export function keyText(key: string): string {
  return SYNTAX.test(key) || /[:?]/.test(key) ? quoted(key) : key;
}

/** A template has no escapes, so its fixed text can't hold what would need one. */
export function fitsTemplate(text: string): boolean {
  return !/[`\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|\$\{/u.test(text);
}
