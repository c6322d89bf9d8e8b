import { type ExactNumber, isNumberText, numberFrom } from "../../value/number.ts";
import { unescaped } from "./cell-text.ts";
import type { NumberFormat } from "./number-formats.ts";
import type { SharedStrings } from "./shared-strings.ts";

export type Cell = string | number | boolean | ExactNumber;

const DOUBLE = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s*$/;
const MIDNIGHT = /T00:00:00(?:\.0+)?Z?$/;
/** A double's text needs at most this many. */
const DOUBLE_DIGITS = 17;

/** Excel writes 4.35 as `4.3499999999999996`, which is the same double. Other writers may mean more digits than that. */
function hasOwnDigits(text: string): boolean {
  if (text.length < DOUBLE_DIGITS - 1 || !isNumberText(text)) return false;
  const digits = text.replace(/[eE].*|[-.]/g, "").replace(/^0+/, "");
  return digits.length > DOUBLE_DIGITS || !/[.eE]/.test(text);
}

function numberIn(text: string, format: NumberFormat | undefined): Cell {
  const double = Number(text);
  // Some writers put text, or `NaN`, in a cell that they call a number.
  if (!Number.isFinite(double) || !DOUBLE.test(text)) return text;
  return format?.text(double) ?? (hasOwnDigits(text) ? numberFrom(text) : double);
}

/**
 * A cell's value, by its type (ECMA-376 Part 1 §18.18.11). It is `""` for an empty cell, and `undefined` if it names a
 * shared string that isn't there.
 */
export function cellOf(
  type: string,
  text: string,
  format: NumberFormat | undefined,
  strings: SharedStrings,
): Cell | undefined {
  if (text === "") return "";
  switch (type) {
    case "n":
      return numberIn(text, format);
    case "s":
      return strings.get(Number(text));
    case "b":
      return /^\s*(?:1|true)\s*$/i.test(text);
    case "d":
      return format?.kind === "date" ? text.replace(MIDNIGHT, "") : text;
    default:
      return unescaped(text);
  }
}
