/**
 * A number stays a number, whatever currency, percent sign or rounding its format adds. There are two exceptions, where
 * the format is part of the value: 45355 under `d/m/yy` is "2024-03-04", and 1234 under `00000` is "01234".
 */
import { format, getFormatInfo, isValidFormat, type Token, tokenize } from "numfmt";
import { isoText, type TimeKind } from "./dates.ts";

export interface NumberFormat {
  kind: TimeKind | "code";
  /** Gives `undefined` for a number that the format doesn't fit. */
  text(value: number): string | undefined;
}

/** Excel takes 255 characters. */
const MAX_PATTERN_CHARS = 1000;
const DIGITS = new Set(["ZERO", "HASH", "QMARK"]);
const ARITHMETIC = new Set(["POINT", "GROUP", "SCALE", "PERCENT", "EXP", "SLASH"]);
/** What some write between thousands by hand, as in `#\ ##0`. */
const GROUP_MARK = /^[\s,.'’]$/;

/** Whether the format pads with zeros, as `00000` does, or sets marks between digits, as `###-####` does. */
function writesCode(tokens: Token[]): boolean {
  const end = tokens.findIndex(({ type }) => type === "BREAK");
  const section = end < 0 ? tokens : tokens.slice(0, end);
  if (section.some(({ type }) => ARITHMETIC.has(type))) return false;
  const first = section.findIndex(({ type }) => DIGITS.has(type));
  const last = section.findLastIndex(({ type }) => DIGITS.has(type));
  const isCodeToken = ({ type, value }: Token): boolean =>
    type === "ZERO" || (!DIGITS.has(type) && !GROUP_MARK.test(String(value)));
  return first >= 0 && section.slice(first, last).some(isCodeToken);
}

/** Gives `undefined` for a format that leaves numbers as they are. */
export function numberFormatOf(pattern: string, is1904: boolean): NumberFormat | undefined {
  if (pattern.length > MAX_PATTERN_CHARS || !isValidFormat(pattern)) return undefined;
  const tokens = tokenize(pattern);
  const { type } = getFormatInfo(pattern);
  if (type === "date" || type === "datetime" || type === "time") {
    const kind = tokens.some((token) => token.type === "DURATION") ? "duration" : type;
    return { kind, text: (value) => isoText(value, kind, is1904) };
  }
  if (!writesCode(tokens)) return undefined;
  const fits = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  // numfmt shows 15 digits, as Excel does, and no digit may be lost.
  const text = (value: number): string | undefined => {
    const shown = fits(value) ? format(pattern, value, { nbsp: false, throws: false }).trim() : "";
    return shown.replace(/\D/g, "").includes(String(value)) ? shown : undefined;
  };
  return { kind: "code", text };
}
