const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
/** A JSON number within a text. Set its `lastIndex` before each use. */
export const NUMBER_TOKEN = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** An object that stands for one value and has no members. */
export abstract class Leaf {}

/** Lets one build of the package recognize the exact numbers of another. */
const EXACT_BRAND: unique symbol = Symbol.for("tamis.exact");

/**
 * A JSON number that a double can't hold, kept as its text.
 *
 * @example String(parse("12345678901234567890")) // "12345678901234567890"
 */
export class ExactNumber extends Leaf {
  /** The number as it was written. */
  readonly text: string;

  constructor(text: string) {
    super();
    if (!NUMBER.test(text)) throw new TypeError("An ExactNumber takes the text of a JSON number.");
    this.text = text;
  }

  static override [Symbol.hasInstance](value: unknown): value is ExactNumber {
    return typeof value === "object" && value !== null && EXACT_BRAND in value;
  }

  /** Gives `text`, so that `String(number)` has every digit and `Number(number)` is the nearest double. */
  override toString(): string {
    return this.text;
  }

  /** `JSON.stringify` can't write these digits as a number, so it gets them as a string rather than rounded. */
  toJSON(): string {
    return this.text;
  }
}

// Outside the class, so that the types of the two builds agree.
Object.defineProperty(ExactNumber.prototype, EXACT_BRAND, { value: true });

/** RFC 8259 §6. */
export function isNumberText(text: string): boolean {
  return NUMBER.test(text);
}

/** `sign × 0.digits × 10^point`, with no zero at either end of `digits`. */
interface Decimal {
  sign: -1 | 0 | 1;
  digits: string;
  point: number;
}

function decimalOf(text: string): Decimal {
  const [, minus, whole, fraction = "", exponent = "0"] = NUMBER.exec(text) as RegExpExecArray;
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return { sign: 0, digits: "", point: 0 };
  let end = all.length;
  while (all.charCodeAt(end - 1) === 48) end--;
  return { sign: minus ? -1 : 1, digits: all.slice(first, end), point: whole.length - first + Number(exponent) };
}

function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign < b.sign ? -1 : 1;
  if (a.point !== b.point) return a.point < b.point ? -a.sign : a.sign;
  return a.digits === b.digits ? 0 : a.digits < b.digits ? -a.sign : a.sign;
}

/** The value of a JSON number's text: a double if that prints the same number again, else an `ExactNumber`. */
export function numberFrom(text: string): number | ExactNumber {
  const double = Number(text);
  const printed = String(double);
  if (printed === text) return double;
  // A long integer is likely an id, and an id in exponent form no longer looks like itself.
  const isLongInteger = text.length > 21 && !/[.eE]/.test(text);
  if (!Number.isFinite(double) || isLongInteger) return new ExactNumber(text);
  return compareDecimals(decimalOf(text), decimalOf(printed)) === 0 ? double : new ExactNumber(text);
}

const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 15 }, (_, exponent) => Number(`1e${exponent}`));

const MAX_PLAIN_CHARACTERS = 15;
const plainCodes = /* @__PURE__ */ new Uint8Array(MAX_PLAIN_CHARACTERS);

/**
 * The value of a stretch of ASCII that is a short JSON number with no sign and no exponent, such as `4.50`. Up to 15
 * digits and their power of ten are exact as doubles, so one division rounds correctly.
 */
export function plainNumberIn(codes: Uint8Array, start: number, end: number): number | undefined {
  if (end - start > MAX_PLAIN_CHARACTERS) return undefined;
  let digits = 0;
  let point = end;
  for (let at = start; at < end; at++) {
    const code = codes[at];
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === 46 && point === end) point = at;
    else return undefined;
  }
  if (point === start || point === end - 1 || (point - start > 1 && codes[start] === 48)) return undefined;
  return point === end ? digits : digits / POWERS_OF_TEN[end - point - 1];
}

export function plainNumberOf(text: string): number | undefined {
  const { length } = text;
  if (length > MAX_PLAIN_CHARACTERS) return undefined;
  for (let at = 0; at < length; at++) plainCodes[at] = Math.min(text.charCodeAt(at), 255);
  return plainNumberIn(plainCodes, 0, length);
}

/** -1, 0 or 1, by mathematical value. Both numbers are finite. */
export function compareNumbers(a: number | ExactNumber, b: number | ExactNumber): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  return compareDecimals(decimalOf(String(a)), decimalOf(String(b)));
}

/** The JSON text of a number, with the sign of a negative zero. */
export function numberText(value: number | ExactNumber): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** TOON §2: no exponent and no spare zeros from 1e-6 up to 1e21. Outside that range the text stays. */
export function canonicalText({ text }: ExactNumber): string {
  const { sign, digits, point } = decimalOf(text);
  if (sign === 0) return "0";
  if (point < -5 || point > 21) return text;
  const minus = sign < 0 ? "-" : "";
  if (point <= 0) return `${minus}0.${"0".repeat(-point)}${digits}`;
  if (point >= digits.length) return minus + digits.padEnd(point, "0");
  return `${minus}${digits.slice(0, point)}.${digits.slice(point)}`;
}
