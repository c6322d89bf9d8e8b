export type NumberStyle = "lowerLetter" | "upperLetter" | "lowerRoman" | "upperRoman" | "decimalZero";

const ROMAN = { m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1 };
const MAX_SPELLED = 3999;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

function roman(number: number): string {
  let text = "";
  let rest = number;
  for (const [digits, value] of Object.entries(ROMAN)) {
    text += digits.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return text;
}

/** After z come aa and bb, as in Word. */
const letters = (number: number): string => LETTERS[(number - 1) % 26].repeat(Math.ceil(number / 26));

/** A list item's number as the document shows it, since its text may refer to "item (b)". Other styles are decimal. */
export function numberLabel(number: number, style?: string): string {
  if (style === "decimalZero") return String(number).padStart(2, "0");
  const [, letterCase, system] = /^(lower|upper)(Letter|Roman)$/.exec(style ?? "") ?? [];
  if (!system || number < 1 || number > MAX_SPELLED) return String(number);
  const text = system === "Roman" ? roman(number) : letters(number);
  return letterCase === "upper" ? text.toUpperCase() : text;
}
