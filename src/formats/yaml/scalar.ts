import { numberFrom } from "../../value/number.ts";
import type { Primitive } from "../../value/value.ts";

const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$/;

export const NOT_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

/** Longer ones are hashes and addresses, which nobody would know again in decimal. */
const OTHER_BASE = /^0(?:x[\da-fA-F]{1,16}|o[0-7]{1,22})$/;

/** A postcode, a file mode, a day such as `01.02` or a phone number: as a number it would lose its first character. */
const CODE = /^(?:-?0\d+(?:\.\d+)?|\+\d{7,})$/;

/**
 * The value of an unquoted scalar, by the core schema (YAML 1.2.2 §10.3.2), with every digit of a number.
 * @param isDeclaredNumber Whether it is tagged `!!int` or `!!float`.
 */
export function plainValue(source: string, isDeclaredNumber: boolean, note: (message: string) => void): Primitive {
  if (/^(?:~|null|Null|NULL|)$/.test(source)) return null;
  if (/^(?:true|True|TRUE)$/.test(source)) return true;
  if (/^(?:false|False|FALSE)$/.test(source)) return false;
  if (NOT_FINITE.test(source)) {
    note("JSON has no Infinity or NaN, so .inf and .nan are read as null.");
    return null;
  }
  if (OTHER_BASE.test(source)) return numberFrom(String(BigInt(source)));
  if (!isDeclaredNumber && CODE.test(source)) {
    note("Digits after a leading zero or plus sign are kept as text. Tag them !!int to get a number.");
    return source;
  }
  const [, sign, whole, fraction, exponent = ""] = DECIMAL.exec(source) ?? [];
  if (!whole && !fraction) return source;
  const digits = whole.replace(/^0+/, "") || "0";
  return numberFrom(`${sign === "-" ? sign : ""}${digits}${fraction ? `.${fraction}` : ""}${exponent}`);
}
